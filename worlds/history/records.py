"""Changes as a GM reads them."""

from typing import Any

from msgspec import Struct, structs

from worlds.core.entities import Change


class ChangeRecord(Struct):
    entity_type: str
    entity_id: str
    before: dict[str, Any] | None
    after: dict[str, Any] | None


def record_of(change: Change[Any]) -> ChangeRecord:
    """Both versions with their defaults spelled out and their credentials left out."""
    before, after = (
        _spelled_out(entity, change.kind.secret_fields) for entity in (change.before, change.after)
    )
    return ChangeRecord(change.kind.name, change.id, before, after)


def _spelled_out(value: Any, leave_out: tuple[str, ...] = ()) -> Any:
    if isinstance(value, Struct):
        fields = zip(value.__struct_encode_fields__, structs.astuple(value), strict=True)
        return {name: _spelled_out(inner) for name, inner in fields if name not in leave_out}
    return [_spelled_out(inner) for inner in value] if isinstance(value, tuple) else value
