"""An archive is gzipped JSON Lines: a header, then one line for each entity and each picture."""

from datetime import datetime
from typing import Annotated, Any

from msgspec import Meta, Struct

from worlds.core.errors import Invalid
from worlds.core.ids import WORLD_ID_LENGTH

FORMAT = "worldkeep-archive"
VERSION = 2
"""Raise it when a release writes a kind or a field that the one before cannot read."""
MEDIA_TYPE = "application/gzip"
SUFFIX = ".worldkeep"


class Header(Struct, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    format: str
    version: Annotated[int, Meta(ge=1)]
    world_id: Annotated[str, Meta(pattern=rf"^[A-Za-z0-9]{{{WORLD_ID_LENGTH}}}\Z")]
    exported_at: datetime
    entities: Annotated[int, Meta(ge=1)]
    """How many lines follow, so that a file cut at the end of a line is known to be cut."""
    pictures: Annotated[int, Meta(ge=0)] = 0
    """How many lines follow those."""


class Line(Struct, forbid_unknown_fields=True):
    kind: str
    entity: Any


class BadArchive(Invalid):
    """`cause` is one of not_an_archive, truncated, damaged, newer, invalid and inconsistent."""

    def __init__(self, cause: str, message: str, /, **details: Any) -> None:
        super().__init__("archive", message, cause=cause, **details)
