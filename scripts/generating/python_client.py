"""Writes the Python library's types and calls. All is sorted, so that a change makes a small diff."""

import json
import keyword
from collections.abc import Iterator

from server.api.routing import BASE_PATH
from server.api.schemas import Schema, name_of

HEADING = """\
# Written by scripts/generate-types from the server's OpenAPI and AsyncAPI documents. Do not edit.
# ruff: noqa
# fmt: off
from __future__ import annotations
"""
# A holder from an answer may be sent back as it is, which the rules of TypedDict would not allow.
ALSO_TAKEN = {"HolderInput": ["HolderInput", "Holder"]}
SCALARS = {"string": "str", "integer": "int", "number": "float", "boolean": "bool", "null": "None"}


def annotation(schema: Schema, module: str = "") -> str:
    if "$ref" in schema:
        return " | ".join(module + name for name in ALSO_TAKEN.get(name_of(schema), [name_of(schema)]))
    if choices := schema.get("anyOf"):
        return " | ".join(dict.fromkeys(annotation(each, module) for each in choices))
    if "enum" in schema:
        return f"Literal[{', '.join(map(repr, schema['enum']))}]"
    if schema.get("type") == "array":
        return f"list[{annotation(schema.get('items') or {}, module)}]"
    if schema.get("type") == "object":
        values = schema.get("additionalProperties")
        return f"dict[str, {annotation(values, module) if isinstance(values, dict) else 'Any'}]"
    return SCALARS.get(schema.get("type", ""), "Any")


def models(openapi: Schema, asyncapi: Schema) -> str:
    schemas = asyncapi["components"]["schemas"] | openapi["components"]["schemas"]
    codes = "".join(f"    {code!r},\n" for code in schemas.pop("ErrorCode")["enum"])
    parts = schemas["Patch"]["properties"]
    lists = {
        name: {"type": "object", "additionalProperties": entries["items"]}
        for name, entries in parts["upsert"]["properties"].items()
    }
    description = "The lists of a snapshot, each by id."
    schemas["Lists"] = {"description": description, "properties": lists, "required": list(lists)}
    for part in ("upsert", "remove"):
        schemas[f"Patch{part.title()}"] = parts[part]
        parts = parts | {part: {"$ref": f"Patch{part.title()}"}}
    schemas["Patch"] = schemas["Changes"] = schemas["Patch"] | {"properties": parts}
    start = (
        f"{HEADING}from typing import Any, Literal, NotRequired, TypedDict\n\nErrorCode = Literal[\n{codes}]"
    )
    return "\n\n".join([start, *(_typed_dict(name, schemas[name]) for name in sorted(schemas))]) + "\n"


def _typed_dict(name: str, schema: Schema) -> str:
    fields = {
        field: annotation(each) if field in schema.get("required", ()) else f"NotRequired[{annotation(each)}]"
        for field, each in sorted(schema.get("properties", {}).items())
    }
    if any(keyword.iskeyword(field) or not field.isidentifier() for field in fields):
        entries = "".join(f"    {field!r}: {text!r},\n" for field, text in fields.items())
        return f"{name} = TypedDict({name!r}, {{\n{entries}}})"
    lines = [*_docstring(schema), *(f"{field}: {text}" for field, text in fields.items())]
    return "\n    ".join([f"class {name}(TypedDict):", *(lines or ["pass"])])


def _docstring(described: Schema) -> list[str]:
    summary = " ".join(described.get("description", "").partition("\n\n")[0].split())
    return [json.dumps(summary, ensure_ascii=False)] if summary else []


def operations(openapi: Schema) -> str:
    start = f'''{HEADING}from typing import Any, Literal
from worldkeep_client import models as m
from worldkeep_client.transport import Transport

class Api:
    """Every operation, by its id: the path's fields, then the body, then the query's fields by name."""

    def __init__(self, transport: Transport) -> None:
        self._call = transport.call'''
    return "\n\n".join([start, *sorted(_methods(openapi))]) + "\n"


def _methods(openapi: Schema) -> Iterator[str]:
    for path, methods in openapi["paths"].items():
        for method, operation in methods.items():
            # The redirects of an outside sign-in are for browsers, and have no such answer.
            answers = [each for status, each in operation["responses"].items() if status.startswith("2")]
            if answers:
                yield _method(method.upper(), path.removeprefix(BASE_PATH), operation, answers[0]["content"])


def _method(method: str, path: str, operation: Schema, answer: Schema) -> str:
    positional = ["self"]
    named: list[str] = []
    fields: dict[str, list[str]] = {"path": [], "query": []}
    for each in operation["parameters"]:
        if each["in"] in fields:
            name = each["name"] + "_" * keyword.iskeyword(each["name"])
            declared = f"{name}: {annotation(each['schema'], 'm.')}"
            (positional if each["in"] == "path" else named).append(
                declared if each["required"] else f"{declared} | None = None"
            )
            fields[each["in"]].append(f"{each['name']!r}: {name}")
    given = [f"{place}={{{', '.join(entries)}}}" for place, entries in fields.items() if entries]
    if body := operation.get("requestBody"):
        declared = f"body: {_content_type(body['content'])}"
        positional.append(declared if body["required"] else f"{declared} | None = None")
        given.append("body=body")
    if any(each["name"] == "Idempotency-Key" for each in operation["parameters"]):
        named.append("request_id: str = ''")
        given.append("request_id=request_id")
    parameters = ", ".join([*positional, *(["*", *named] if named else [])])
    call = f"await self._call({', '.join([repr(method), repr(path), *given])})"
    lines = [
        f"    async def {operation['operationId']}({parameters}) -> {_content_type(answer)}:",
        *_docstring(operation),
        f"return {call}  # type: ignore[no-any-return]",
    ]
    return "\n        ".join(lines)


def _content_type(content: Schema) -> str:
    return (
        annotation(content["application/json"]["schema"], "m.") if "application/json" in content else "bytes"
    )
