"""How a tool is declared and run.

A tool is an operation without a route. One that changes the game is a single command, which finds what its
names mean and then runs the operations that REST runs. Its receipt is thus kept under the arguments as the
model gave them, and a retry is replayed whatever those names have come to mean since.
"""

from collections.abc import Callable
from functools import cache
from typing import Annotated, Any

import msgspec
from msgspec import Meta

from server.api.inputs import read_request
from worlds.core.draft import Draft
from worlds.core.inputs import InWorld, Name
from worlds.core.operations import Answer, Handler, Operation, Options, Style, Who, describe
from worlds.core.seats import Scope, Seat
from worlds.registry import OPERATIONS

Json = dict[str, Any]
TOOL_PREFIX = "mcp_"
NULL = object()
"""Sends `run` a null, where None would leave the field out."""
# A model pays for the list of tools in every turn, so it leaves out the bounds that no sensible call meets.
_UNSAID = ("pattern", "minLength", "maxLength", "maxItems", "title")
_SAID_UP_TO = 100


def named(what: str) -> Meta:
    """For an argument that takes a name or an id, which the instructions say once for all."""
    return Meta(description=f"{what}.")


Offset = Annotated[int, Meta(ge=0, le=10**9, description="Skips this many of each list.")]


class AsNpc(InWorld, kw_only=True):
    npc: Name | None = None


def tool(*scopes: Scope, name: str = "", style: Style = "command") -> Callable[[Handler], Handler]:
    """Declares a tool that needs all of `scopes`. Its docstring is what the model reads."""

    def mark(handler: Handler) -> Handler:
        method = "POST" if style == "command" else "GET"
        operation = describe(style, method, "/{world_id}", handler, Options(who=Who.MEMBER, scopes=scopes))
        # Receipts, logs and metrics must not confuse it with the operation of the same name.
        operation.name = TOOL_PREFIX + (name or operation.name)
        vars(handler)["operation"] = operation
        return handler

    return mark


def scopes_lacking(seat: Seat, operation: Operation) -> list[Scope]:
    return sorted(set(operation.scopes).difference(seat.scopes or ()))


def run(draft: Draft, operation_name: str, /, **fields: Any) -> Any:
    """Runs an operation within a tool's command, with all its checks. Fields that are None are left out."""
    operation = OPERATIONS[operation_name]
    if "world_id" in operation.path_fields:
        fields["world_id"] = draft.world.id
    request = read_request(operation, without_nulls(fields), draft.limits)
    operation.admit(draft, request)
    result = operation.handler(draft, request)
    return result.body if isinstance(result, Answer) else result


def run_as_author(draft: Draft, operation_name: str, /, **fields: Any) -> Any:
    """Like `run`, for a move that REST keeps for those who play, but that a builder makes as a GM would."""
    assert draft.authoring
    operation = OPERATIONS[operation_name]
    return operation.handler(draft, read_request(operation, without_nulls(fields), draft.limits))


def without_nulls(fields: Json) -> Json:
    return {name: None if value is NULL else value for name, value in fields.items() if value is not None}


@cache
def input_schema(operation: Operation) -> Json:
    """With no `$ref` and no "or null", as many models' APIs take no more than that."""
    (whole,), components = msgspec.json.schema_components([operation.input_type], ref_template="{name}")
    schema = _plain(whole, components)
    del schema["properties"]["world_id"]
    schema["required"].remove("world_id")
    if operation.takes_request_id:
        schema["properties"]["request_id"] = {"type": "string"}
    return schema


def _plain(schema: Json, components: dict[str, Json]) -> Json:
    schema = {**next((each for each in schema.get("anyOf", ()) if each != {"type": "null"}), {}), **schema}
    if "$ref" in schema:
        target = components[schema["$ref"]]
        fields = {name: _plain(field, components) for name, field in target["properties"].items()}
        return {
            "type": "object",
            "properties": fields,
            "required": [*target["required"]],
            "additionalProperties": False,
        }
    plain = {"type": "string"} | {
        name: value for name, value in schema.items() if name not in (*_UNSAID, "anyOf")
    }
    if "items" in plain:
        plain["items"] = _plain(schema["items"], components)
    for bound in ("minimum", "maximum"):
        if abs(schema.get(bound, 0)) > _SAID_UP_TO:
            del plain[bound]
    if not schema.get("default"):
        plain.pop("default", None)
    return plain
