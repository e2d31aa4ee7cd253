"""Encodes pictures in processes of their own, where a decoder that crashes or runs away harms no world."""

import msgspec

from server.features.pictures.formats import Encoded, format_of
from server.features.workers import WorkerFailed, WorkerPool
from worlds.core.errors import Invalid, Refusal

SECONDS = 60


class PictureEncoder:
    """Gives pictures that hold nothing of the uploaded file but its pixels."""

    def __init__(self) -> None:
        # By name, so that the server itself never loads Pillow.
        self._pool = WorkerPool("server.features.pictures.encoding", "pictures", SECONDS)

    async def encode(self, data: bytes) -> Encoded:
        """Raises 422 for a file that cannot be read, 413 past a limit, and 503 when too many wait."""
        format_of(data)
        try:
            encoded = msgspec.msgpack.decode(await self._pool.run(data), type=Encoded)
        except (TimeoutError, WorkerFailed) as failure:
            if isinstance(failure, WorkerFailed) and not failure.by_signal:
                raise
            encoded = Encoded(problem="The picture takes too much time or memory to read.", oversized=True)
        if encoded.oversized:
            raise Refusal(413, "too_large", encoded.problem)
        if encoded.problem:
            raise Invalid("file", encoded.problem)
        return encoded
