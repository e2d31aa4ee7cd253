"""What a stored picture is, and who may add one. Pictures are rows beside the world, and have no history."""

from hashlib import sha256
from typing import NamedTuple

from msgspec import Struct

from worlds.core.draft import Draft
from worlds.core.errors import Forbidden
from worlds.core.inputs import InWorld
from worlds.core.operations import Who, inner_command
from worlds.core.reader import Reader
from worlds.core.seats import seat_of

ID_LENGTH = 32
SALT_BYTES = 16


class _Columns(NamedTuple):
    world_id: str
    id: str
    uploader_id: str | None
    created_at: int
    size: int
    salt: bytes
    thumbnail: bytes
    body: bytes


class PictureRow(_Columns):
    """Its id is a digest of its salt and its bytes.

    The salt keeps the id from being guessed. The digest keeps an archive from putting other bytes at the
    address of someone else's picture, so an imported world can go on using the addresses that it had.
    """

    table = "pictures"


def picture_row(
    world_id: str, uploader_id: str | None, created_at: int, salt: bytes, thumbnail: bytes, body: bytes
) -> PictureRow:
    picture_id = sha256(salt + sha256(thumbnail).digest() + sha256(body).digest()).hexdigest()[:ID_LENGTH]
    size = len(thumbnail) + len(body)
    return PictureRow(world_id, picture_id, uploader_id, created_at, size, salt, thumbnail, body)


def picture_url(picture_id: str) -> str:
    return f"/pictures/{picture_id}"


class UploadedPicture(Struct):
    """`url` fits every picture field. With `/thumbnail` after it, it gives a small copy."""

    id: str
    url: str


class PictureClaim(InWorld, kw_only=True):
    picture_id: str


def is_player(reader: Reader) -> bool:
    """Neither a GM nor an agent that may write."""
    seat = seat_of(reader.world, reader.actor.id)
    return seat is None or not (seat.is_gm or "write" in (seat.scopes or ()))


def require_uploader(reader: Reader) -> None:
    if is_player(reader) and not reader.sight.character_ids:
        raise Forbidden("You can upload pictures once you have a character.")


@inner_command(who=Who.MEMBER, scopes=("write",), status=201)
def claim_picture(draft: Draft, request: PictureClaim) -> UploadedPicture:
    """Changes nothing, but leaves the receipt by which a retry, or a reused request_id, is known."""
    return UploadedPicture(request.picture_id, picture_url(request.picture_id))
