"""Reads files in processes of their own, and turns what goes wrong there into refusals."""

from typing import TypeVar

import msgspec

from server.features.imports import worker
from server.features.imports.worker import Answer, AnyTask
from server.features.workers import WorkerFailed, WorkerPool
from worlds.core.errors import Invalid, Refusal

Result = TypeVar("Result")

_SECONDS = 300


class ReaderPool:
    """No file, however it is made, takes the server's own memory or holds up its event loop."""

    def __init__(self) -> None:
        self._pool = WorkerPool(worker.__name__, "files", _SECONDS)

    async def run(self, task: AnyTask, result: type[Result]) -> Result:
        """Gives what the task's `run` returns, which is a `result`.

        Raises 422 for a file that cannot be read, 413 past a limit, and 503 when too many wait.
        """
        try:
            answer = msgspec.json.decode(await self._pool.run(msgspec.msgpack.encode(task)), type=Answer)
        except TimeoutError:
            answer = Answer(problem=f"The file took more than {_SECONDS} seconds to read.", oversized=True)
        except WorkerFailed as failure:
            if not failure.by_signal:
                raise
            answer = Answer(problem="The file takes too much memory to read.", oversized=True)
        if answer.oversized:
            raise Refusal(413, "too_large", answer.problem)
        if answer.problem:
            raise Invalid("file", answer.problem, **answer.details)
        return msgspec.json.decode(answer.result, type=result)
