"""The OpenAPI document, made from the table of operations."""

import copy
from collections.abc import Collection
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

import msgspec

from server.api.cookies import ACCESS_COOKIE
from server.api.inputs import REQUEST_ID_LENGTH
from server.api.routing import BASE_PATH
from server.api.schemas import Schema, describe_types, name_of, patch_schema, reference
from server.engine.jobs import Outcome
from worlds.admin.world.commands import Snapshot
from worlds.core.errors import ErrorBody
from worlds.core.operations import Operation, Who
from worlds.core.sight import listed_kinds

# scripts/generate-types collects them from the refusals in the source.
ERROR_CODES = Path(__file__).with_name("error_codes.txt")
REQUEST_ID = {"type": "string", "minLength": 1, "maxLength": REQUEST_ID_LENGTH}
FILE = {"type": "string", "format": "binary"}


def release() -> str:
    try:
        return version("worldkeep")
    except PackageNotFoundError:
        return "0"


def snapshot_type() -> type:
    """`Snapshot` with the list that each subject adds."""
    lists = []
    for name, kind in listed_kinds():
        returned = get_type_hints(kind.view)["return"]
        lists.append((name, list[(get_args(returned) or (returned,))[0]]))  # type: ignore[misc]
    return msgspec.defstruct("Snapshot", lists, bases=(Snapshot,), namespace={"__doc__": Snapshot.__doc__})


def openapi_document(operations: Collection[Operation]) -> Schema:
    snapshot = snapshot_type()
    outputs = [
        snapshot if each.output_type is Snapshot else _body_type(each.output_type) for each in operations
    ]
    inputs = [each.input_type for each in operations]
    schemas, components = describe_types(inputs, [*outputs, ErrorBody])
    _type_patches(components)
    _type_error_codes(components)
    paths: dict[str, Schema] = {}
    for operation, given, answered in zip(operations, schemas, schemas[len(inputs) :], strict=False):
        fields = copy.deepcopy(components[name_of(given)])
        described = _describe(operation, fields, answered, components)
        paths.setdefault(BASE_PATH + operation.path, {})[operation.method.lower()] = described
    return {
        "openapi": "3.1.0",
        "info": {"title": "Worldkeep", "version": release(), "license": {"name": "MIT", "identifier": "MIT"}},
        "paths": dict(sorted(paths.items())),
        "components": {
            "schemas": _referenced(paths, components),
            "securitySchemes": {
                "bearer": {"type": "http", "scheme": "bearer"},
                "cookie": {"type": "apiKey", "in": "cookie", "name": ACCESS_COOKIE},
            },
        },
    }


def _type_patches(components: Schema) -> None:
    components["Patch"] |= patch_schema(components["Snapshot"]["properties"])
    # A later release may add lists.
    parts = components["Patch"]["properties"]
    for part, entry in (("upsert", {}), ("remove", {"type": "string"})):
        parts[part]["additionalProperties"] = {"type": "array", "items": entry}


def _type_error_codes(components: Schema) -> None:
    components["ErrorCode"] = {
        "title": "ErrorCode",
        "description": "Why a request failed. A later release may add codes.",
        "type": "string",
        "enum": sorted(set(ERROR_CODES.read_text("ascii").split())),
    }
    components["ErrorBody"]["properties"]["error"] = {"anyOf": [reference("ErrorCode"), {"type": "string"}]}


def _body_type(output_type: Any) -> Any:
    return get_args(output_type)[0] if get_origin(output_type) is Outcome else output_type


def _describe(operation: Operation, fields: Schema, answered: Schema, components: Schema) -> Schema:
    """The operation's entry. Its body joins the components, named after it."""
    error = reference("ErrorBody")
    summary, _, _ = operation.description.partition("\n")
    answer = answered if operation.media_type == "application/json" else FILE
    responses: Schema = {
        str(status): {"description": "Done.", "content": {operation.media_type: {"schema": answer}}}
        for status in (operation.status, *operation.other_statuses)
    }
    for statuses, meaning in (
        ("4XX", "Refused; nothing changed."),
        ("503", "Try again with the same request_id."),
    ):
        responses[statuses] = {"description": meaning, "content": {"application/json": {"schema": error}}}
    described = {
        "operationId": operation.name,
        "summary": summary,
        "description": operation.description,
        "tags": [operation.tag],
        "security": [] if operation.who is Who.PUBLIC else [{"bearer": []}, {"cookie": []}],
        "x-who": operation.who.value,
        "x-agent-scopes": list(operation.scopes),
        "parameters": _take_parameters(operation, fields),
        "responses": responses,
    }
    if operation.upload_limit:
        described["requestBody"] = {
            "required": True,
            "content": {"application/octet-stream": {"schema": FILE}},
        }
    elif operation.method not in ("GET", "DELETE"):
        ignored = {"type": "string", "description": "Ignored: this operation keeps no receipt."}
        fields["properties"]["request_id"] = REQUEST_ID if operation.takes_request_id else ignored
        name = operation.name.title().replace("_", "") + "Body"
        assert name not in components, f"{name} names both a type and the body of {operation.name}."
        components[name] = fields | {"title": name}
        body = {"application/json": {"schema": reference(name)}}
        described["requestBody"] = {"required": bool(fields["required"]), "content": body}
    return described


def _take_parameters(operation: Operation, fields: Schema) -> list[Schema]:
    """Moves the path's and the query's fields out of the body's schema."""
    parameters = []
    for place, names in (("path", operation.path_fields), ("query", operation.query)):
        for name in names:
            schema, required = fields["properties"].pop(name), name in fields["required"]
            fields["required"] = [each for each in fields["required"] if each != name]
            if choices := [choice for choice in schema.get("anyOf", ()) if choice != {"type": "null"}]:
                schema = choices[0] if len(choices) == 1 else {"anyOf": choices}
            elif "x-default" in schema:  # Generators read a parameter's default rightly.
                schema["default"] = schema.pop("x-default")
            parameters.append({"name": name, "in": place, "required": required, "schema": schema})
    if operation.takes_request_id:
        parameters.append(
            {"name": "Idempotency-Key", "in": "header", "required": False, "schema": REQUEST_ID}
        )
        mode = {"type": "string", "enum": ["strict"]}
        parameters.append({"name": "Idempotency-Mode", "in": "header", "required": False, "schema": mode})
    return parameters


def _referenced(document: Any, components: Schema) -> Schema:
    """The components that a document refers to, directly or through others."""
    found: Schema = {}
    waiting = [document]
    while waiting:
        value = waiting.pop()
        if isinstance(value, list):
            waiting += value
        elif isinstance(value, dict):
            waiting += value.values()
            name = name_of(value)
            if name and name not in found:
                found[name] = components[name]
                waiting.append(found[name])
    return dict(sorted(found.items()))
