"""JSON Schemas for the API's documents, in the forms that code generators read rightly."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, get_origin

import msgspec
from msgspec import inspect

from worlds.core.sight import listed_kinds

Schema = dict[str, Any]
REFERENCE = "#/components/schemas/{name}"


def reference(name: str) -> Schema:
    return {"$ref": REFERENCE.format(name=name)}


def name_of(schema: Schema) -> str:
    return str(schema.get("$ref", "")).rpartition("/")[2]


def describe_types(sent: Sequence[Any], answered: Sequence[Any]) -> tuple[list[Schema], Schema]:
    """A schema for each type that callers send and then each that they get, and the components of these."""
    types = [*sent, *answered]
    also_sent = _structs_in(sent)
    only_answered = [each for cls, each in _structs_in(answered).items() if cls not in also_sent]
    schemas, components = msgspec.json.schema_components(
        [*types, *(each.cls for each in only_answered)], ref_template=REFERENCE
    )
    for struct, schema in zip(only_answered, schemas[len(types) :], strict=True):
        if not struct.array_like:
            _require_what_is_always_sent(struct, components[name_of(schema)])
    for schema in (*schemas, *components.values()):
        for part in _parts_of(schema):
            _spell_out(part)
    return list(schemas[: len(types)]), components


def patch_schema(snapshot: Schema) -> Schema:
    """The changes to a snapshot that has these properties."""
    names = [name for name, _ in listed_kinds()]
    ids = {"type": "array", "items": {"type": "string"}}
    return {
        "description": "Turns the viewer's snapshot before the event into the one after.",
        "type": "object",
        "properties": {
            "upsert": {"type": "object", "properties": {name: snapshot[name] for name in names}},
            "remove": {"type": "object", "properties": dict.fromkeys(names, ids)},
            "world": snapshot["world"],
        },
    }


def _structs_in(types: Iterable[Any]) -> dict[Any, inspect.StructType]:
    found: dict[Any, inspect.StructType] = {}
    waiting: list[Any] = list(inspect.multi_type_info(types))
    while waiting:
        node = waiting.pop()
        if isinstance(node, inspect.StructType):
            if node.cls not in found:
                found[node.cls] = node
                waiting += [field.type for field in node.fields]
        elif isinstance(node, tuple):
            waiting += node
        elif isinstance(node, inspect.Type):
            waiting += msgspec.structs.astuple(node)
    return found


def _require_what_is_always_sent(struct: inspect.StructType, schema: Schema) -> None:
    if (get_origin(struct.cls) or struct.cls).__struct_config__.omit_defaults:
        return
    for field in struct.fields:
        # A field that is left out while it is UNSET has no default here.
        if field.default is not msgspec.NODEFAULT or field.default_factory is not msgspec.NODEFAULT:
            schema["required"].append(field.encode_name)
            schema["properties"][field.encode_name].pop("default", None)


def _parts_of(schema: Schema) -> Iterator[Schema]:
    yield schema
    inner = [*schema.get("properties", {}).values(), schema.get("items"), schema.get("additionalProperties")]
    for part in (*inner, *schema.get("anyOf", ()), *schema.get("prefixItems", ())):
        if isinstance(part, dict):
            yield from _parts_of(part)


def _spell_out(schema: Schema) -> None:
    """Says aloud what JSON Schema implies, where a generator would assume the opposite."""
    if schema.get("type") == "object" and "properties" not in schema:
        schema.setdefault("additionalProperties", True)
    if schema.get("type") == "array" and "prefixItems" not in schema:
        schema.setdefault("items", {})
    # openapi-typescript takes a field with a `default` for one that must be given.
    for field in schema.get("properties", {}).values():
        if "default" in field:
            field["x-default"] = field.pop("default")
