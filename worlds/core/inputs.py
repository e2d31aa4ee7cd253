"""The types that operations declare their input with."""

from collections.abc import Container, Iterable
from datetime import UTC, datetime
from typing import Annotated, Any

from msgspec import UNSET, Meta, Struct, structs

from worlds.core.errors import Forbidden, Invalid
from worlds.core.limits import Limits


def limited(limit: str, schema_keyword: str | None = None) -> Meta:
    """Bounds a field by the operator's setting `limit`: text and lists by length, objects by size."""
    schema = {schema_keyword: getattr(Limits(), limit)} if schema_keyword else None
    return Meta(extra={"limit": limit}, extra_json_schema=schema)


Id = Annotated[str, Meta(min_length=1, max_length=200)]
Name = Annotated[str, Meta(min_length=1, pattern=r"\S"), limited("name_length", "maxLength")]
Description = Annotated[str, limited("description_length", "maxLength")]
FreeForm = Annotated[dict[str, Any], limited("free_form_bytes")]
FreeFormList = Annotated[list[dict[str, Any]], Meta(extra={"limit": "free_form_bytes"})]
Quantity = Annotated[int, Meta(ge=1), limited("quantity", "maximum")]
Count = Annotated[int, Meta(ge=0), limited("quantity", "maximum")]
Money = Annotated[int, Meta(ge=0), limited("money", "maximum")]
Sum = Annotated[int, Meta(ge=1), limited("money", "maximum")]
"""An amount of money that is not nothing."""
Weight = Annotated[float, Meta(ge=0, le=10**12)]
Seq = Annotated[int, Meta(ge=0, le=2**53)]
Time = Annotated[datetime, Meta(tz=True)]
# Browsers read "//host" and "/\host" as another site, and drop tabs and line ends before they look.
URL_PATTERN = r"^([Hh][Tt][Tt][Pp][Ss]?://[^\x00-\x20\x7f/\\?#]|/[^\x00-\x20\x7f/\\])[^\x00-\x1f\x7f]*$(?!\n)"
Url = Annotated[str, Meta(max_length=2048, pattern=URL_PATTERN)]
# Any name of this form is kept, so that a world still opens where the bundled set differs.
Icon = Annotated[str, Meta(max_length=60, pattern=r"^[a-z0-9]+(-[a-z0-9]+)*$(?!\n)")]


# A receipt's fingerprint is of the encoded input. Without defaults, it outlasts the adding of a field.
class Input(Struct, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """An operation's path parameters, query and body together. Subclasses also say `kw_only=True`."""


class InWorld(Input, kw_only=True):
    world_id: Id


def sent(patch: Struct, *but: str) -> dict[str, Any]:
    """The fields of a PATCH that were sent, except those named."""
    return {
        name: value for name, value in structs.asdict(patch).items() if value is not UNSET and name not in but
    }


def revisions(patch: Struct, entity_type: type[Struct], *but: str) -> dict[str, Any]:
    """Like `sent`, with each `null` replaced by that field's default in `entity_type`."""
    values = sent(patch, *but)
    for field in structs.fields(entity_type):
        if field.name in values and values[field.name] is None:
            values[field.name] = field.default_factory() if callable(field.default_factory) else field.default
    return values


def require_fields_allowed(fields: Iterable[str], allowed: Container[str]) -> None:
    for name in fields:
        if name not in allowed:
            raise Forbidden(f"Only a GM may change {name}.", field=name)


def in_utc(field: str, time: datetime) -> datetime:
    try:
        return time.astimezone(UTC)
    except OverflowError:
        raise Invalid(field, f"{field} lies outside the years 1 to 9999.") from None


def future(field: str, time: datetime, now: datetime) -> datetime:
    """`time` in UTC, if it is still to come."""
    if time <= now:
        raise Invalid(field, f"{field} lies in the past.")
    return in_utc(field, time)
