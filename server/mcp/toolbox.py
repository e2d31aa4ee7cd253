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
from server.api.openapi import REQUEST_ID
from worlds.core.draft import Draft
from worlds.core.inputs import InWorld, Name
from worlds.core.operations import Answer, Handler, Operation, Options, Style, Who, describe
from worlds.core.seats import Scope, Seat
from worlds.registry import OPERATIONS

Json = dict[str, Any]
TOOL_PREFIX = "mcp_"


def named(what: str) -> Meta:
    return Meta(description=f"{what}, by name or id.")


class AsNpc(InWorld, kw_only=True):
    npc: Annotated[Name, Meta(description="Which of your NPCs. Leave it out if you have one.")] | None = None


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


def without_nulls(fields: Json) -> Json:
    return {name: value for name, value in fields.items() if value is not None}


@cache
def input_schema(operation: Operation) -> Json:
    """Flat, with no `$ref` and no "or null", as many models' APIs take no more than that."""
    _, components = msgspec.json.schema_components([operation.input_type])
    (schema,) = components.values()
    properties = {}
    for name, field in schema["properties"].items():
        plain = without_nulls({**field.pop("anyOf", [{}])[0], **field})
        plain.pop("pattern", None)
        properties[name] = {"type": "string"} | plain
    del properties["world_id"]
    if operation.takes_request_id:
        advice = "Random text, new for each action. Sending the same call with it again acts only once."
        properties["request_id"] = REQUEST_ID | {"description": advice}
    required = [name for name in schema["required"] if name != "world_id"]
    return {"type": "object", "properties": properties, "required": required, "additionalProperties": False}
