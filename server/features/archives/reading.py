"""Reads an archive, which anyone may have written, into entities under a new world's ids."""

from typing import Any

import msgspec

from server.api.bounds import bounds_check
from server.api.inputs import explain
from server.api.json_text import parse_json
from server.features.archives.format import FORMAT, VERSION, BadArchive, Header, Line
from server.features.archives.pictures import PICTURE, ArchivedPicture
from server.features.archives.unpacking import not_an_archive, numbered_lines, unpack
from worlds.admin.archives.bounds import strict
from worlds.admin.archives.references import IdRemapper
from worlds.admin.pictures import PictureRow
from worlds.admin.world.view import SETTINGS
from worlds.core.entities import Entity
from worlds.core.errors import Invalid, Refusal, TooLarge
from worlds.core.limits import Limits
from worlds.registry import KINDS
from worlds.table.dates import normal_date
from worlds.table.entities.world import WorldInfo

# A line wraps what a request sent in two more objects.
EXTRA_DEPTH = 2


def read_entities(
    data: bytes, world_id: str, limits: Limits
) -> tuple[Header, dict[str, Entity], list[PictureRow]]:
    """Each entity is sound by itself. Whether they fit together is not checked here."""
    lines = numbered_lines(unpack(data, limits), limits)
    header = _read_header(next(lines, (0, ""))[1], limits)
    rehome = IdRemapper(header.world_id, world_id)
    entities: dict[str, Entity] = {}
    pictures: dict[str, PictureRow] = {}
    for number, text in lines:
        try:
            line = _checked(parse_json(text.encode(), limits.json_depth + EXTRA_DEPTH), Line, limits)
            if line.kind == PICTURE:
                picture = _checked(line.entity, ArchivedPicture, limits).row(world_id)
                pictures[picture.id] = picture
                continue
            entity = _read_entity(line, rehome, limits)
        except (Refusal, UnicodeError) as problem:
            raise _bad_line(number, text, problem) from None
        if entities.setdefault(entity.id, entity) is not entity:
            raise BadArchive("inconsistent", f"Line {number:,} of the archive repeats an id.", line=number)
    _require_count("entities", header.entities, len(entities))
    _require_count("pictures", header.pictures, len(pictures))
    if sum(picture.size for picture in pictures.values()) > limits.world_picture_bytes:
        raise TooLarge("The archive's store of pictures", "world_picture_bytes", limits.world_picture_bytes)
    return header, entities, list(pictures.values())


def _require_count(things: str, announced: int, found: int) -> None:
    if found != announced:
        cause = "truncated" if found < announced else "damaged"
        counts = f"its first line announces {announced:,} {things}, and it has {found:,}"
        raise BadArchive(cause, f"The archive is {cause}: {counts}.")


def _read_header(text: str, limits: Limits) -> Header:
    try:
        fields = parse_json(text.encode(), limits.json_depth)
    except (Refusal, UnicodeError) as problem:
        raise _bad_line(1, text, problem) if FORMAT in text else not_an_archive() from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise not_an_archive()
    # Before all else, as a newer header may have any other fields.
    if isinstance(version := fields.get("version"), int) and version > VERSION:
        versions = f"its format is version {version}, and this server reads up to {VERSION}"
        raise BadArchive("newer", f"The archive is from a newer release: {versions}. Upgrade Worldkeep.")
    try:
        header: Header = _checked(fields, Header, limits)
    except Invalid as problem:
        raise _bad_line(1, text, problem) from None
    return header


def _read_entity(line: Line, rehome: IdRemapper, limits: Limits) -> Entity:
    kind = KINDS.get(line.kind)
    if kind is None:
        raise Invalid("kind", f'this release knows no kind "{line.kind[:50]}". A newer one may.')
    if not kind.archived:
        raise Invalid("kind", f"no archive may hold an entity of the kind {kind.name}.")
    entity: Entity = rehome(_within_bounds(line.entity, kind.type, limits))
    if isinstance(entity, WorldInfo):
        settings = {
            name: _read_setting(name, value, rehome, limits) for name, value in entity.settings.items()
        }
        return msgspec.structs.replace(entity, settings=settings, current_date=_read_date(entity))
    return entity


def _read_date(info: WorldInfo) -> str:
    try:
        return normal_date(info.current_date)
    except Invalid as problem:
        raise Invalid("current_date", f"current_date: {problem.message}") from None


def _read_setting(name: str, value: Any, rehome: IdRemapper, limits: Limits) -> Any:
    setting, field = SETTINGS.get(name), f"settings.{name[:50]}"
    if setting is None:
        raise Invalid(field, f"{field} is not a known setting.")
    try:
        if setting.patch_type:
            _checked(value, setting.patch_type, limits)
        typed = rehome(_within_bounds(value, setting.value_type, limits), name)
    except Invalid as problem:
        raise Invalid(field, f"{field}: {problem.message}") from None
    return msgspec.json.decode(msgspec.json.encode(typed))


def _within_bounds(value: Any, stored_type: Any, limits: Limits) -> Any:
    _checked(value, strict(stored_type), limits)
    return _checked(value, stored_type, limits)


def _checked(value: Any, shape: Any, limits: Limits) -> Any:
    try:
        typed = msgspec.convert(value, shape)
    except msgspec.ValidationError as error:
        problem = explain(error)
        raise Invalid(problem.details["field"], problem.message.removeprefix("The request: ")) from None
    if check := bounds_check(shape):
        check(typed, limits, "")
    return typed


def _bad_line(number: int, text: str, problem: Refusal | UnicodeError) -> BadArchive:
    if isinstance(problem, Invalid):
        details = {name: value for name, value in problem.details.items() if name != "field"}
        message = f"Line {number:,} of the archive cannot be used: {problem.message}"
        return BadArchive("invalid", message, line=number, **details)
    if not text.endswith("\n"):
        message = f"The archive is truncated: it ends within line {number:,}."
        return BadArchive("truncated", message, line=number)
    form = "UTF-8" if isinstance(problem, UnicodeError) else "one whole JSON object"
    return BadArchive("damaged", f"The archive is damaged: line {number:,} is not {form}.", line=number)
