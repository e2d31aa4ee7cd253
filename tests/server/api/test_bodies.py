import pytest

from server.api.bodies import Uploads
from worlds.core.errors import Refusal
from worlds.core.limits import Limits


async def test_files_sent_at_once_share_a_bound_and_give_their_room_back():
    uploads = Uploads(Limits(archive_bytes=100, item_list_bytes=10, picture_bytes=10))

    def upload(size):
        async def receive():
            return {"type": "http.request", "body": b"x" * size}

        return uploads.take(receive, {}, "archive_bytes")

    for _ in range(2):
        with pytest.raises(Refusal, match="larger than"):
            await upload(101).__aenter__()
        async with upload(100) as first, upload(100):
            assert first == b"x" * 100
            with pytest.raises(Refusal, match="Too many files"):
                await upload(1).__aenter__()
