"""The bounds that an archived entity must keep.

Stored types carry none, since commands check what goes in and loading must be quick. An archive comes by
no command, so each type gets a strict twin here, by the types and names of its fields.
"""

from datetime import datetime
from functools import cache, reduce
from operator import or_
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from msgspec import Meta, Struct, defstruct, structs

from worlds.admin.world.commands import GameDate
from worlds.core.inputs import Description, FreeForm, Icon, Money, Name, Quantity, Time, Url, Weight, limited
from worlds.economy.catalogue.inputs import Code
from worlds.economy.loot.tables import Chance, Dice, RowWeight, Text

# Beyond this a browser cannot count exactly.
LARGEST = 2**53
Signed = Annotated[int, Meta(ge=-LARGEST, le=LARGEST)]

BY_TYPE: dict[Any, Any] = {
    int: Annotated[int, Meta(ge=0, le=LARGEST)],
    datetime: Time,
    dict[str, Any]: FreeForm,
}
BY_NAME: dict[tuple[str, Any], Any] = {
    ("name", str): Name,
    ("display_name", str): Name,
    ("author_name", str): Name,
    ("participant_names", str): Name,
    ("description", str): Description,
    ("gm_notes", str): Description,
    ("content", str): Annotated[str, limited("message_length")],
    ("current_date", str): GameDate,
    ("item_key", str): Code,
    ("icon", str): Icon,
    ("code", str): Code,
    ("vision", int): Annotated[int, Meta(ge=0, le=9)],
    ("visibility", int): Annotated[int, Meta(ge=0, le=10)],
    ("bag_slots", int): Annotated[int, Meta(ge=0, le=10_000)],
    ("quantity", int): Quantity,
    ("max_stack_size", int): Quantity,
    ("bundle", int): Quantity,
    ("price", int): Money,
    ("weight", float): Weight,
    ("carry_limit", float): Weight,
    ("character_name", str): Name,
    ("weight", int): RowWeight,
    ("chance", float): Chance,
    ("text", str): Text,
    ("rolls", str): Dice,
    ("quantity", str): Dice,
    ("money", str): Dice,
    ("dice", int): Signed,
    ("total", int): Signed,
}


@cache
def strict(annotation: Any, field: str = "") -> Any:
    """A type that takes the same JSON as `annotation`, if it is within bounds and has no unknown field."""
    origin = get_origin(annotation)
    if origin in (Annotated, Literal):
        return annotation
    if annotation is str and field.endswith("url"):
        return Url
    if bounded := BY_NAME.get((field, annotation)) or BY_TYPE.get(annotation):
        return bounded
    if origin is not None:
        parts = tuple(strict(part, field) for part in get_args(annotation))
        return reduce(or_, parts) if origin in (Union, UnionType) else origin[parts]
    if isinstance(annotation, type) and issubclass(annotation, Struct):
        return _twin(annotation)
    return annotation


def _twin(struct_type: type[Struct]) -> type[Struct]:
    fields, config = structs.fields(struct_type), struct_type.__struct_config__
    return defstruct(
        struct_type.__name__,
        [
            (field.name, shape) if field.required else (field.name, shape, None)
            for field in fields
            for shape in [strict(field.type, field.name)]
        ],
        kw_only=True,
        forbid_unknown_fields=True,
        rename={field.name: field.encode_name for field in fields},
        array_like=config.array_like,
        tag=config.tag,
        tag_field=config.tag_field,
    )
