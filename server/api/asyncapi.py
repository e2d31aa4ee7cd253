"""The AsyncAPI document, made from the event types and the lists of a snapshot."""

from collections.abc import Iterable
from typing import Any

from realtime.messages import CLOSE_REASONS
from server.api.openapi import REQUEST_ID, release, snapshot_type
from server.api.routing import BASE_PATH
from server.api.schemas import Schema, describe_types, patch_schema
from server.api.socket_commands import works_over_socket
from worlds.core.operations import Operation
from worlds.registry import EVENT_TYPES

TEXT = {"type": "string"}
INTEGER = {"type": "integer"}
QUERY = {
    "world_id": TEXT,
    "since": {**INTEGER, "description": "The last seq seen. The stream goes on from there."},
    "history": {**TEXT, "description": "From the last `synced`. With it, `since` is safe after any restore."},
    "events": {**TEXT, "description": "The game events wanted, such as item.*,chat.*"},
    "parts": {"type": "boolean", "description": "On a WebSocket, sends large messages in binary parts."},
    "token": {**TEXT, "description": "A stream token, in place of the bearer header or the cookie."},
}


def asyncapi_document(operations: Iterable[Operation]) -> Schema:
    (snapshot, *data), schemas = describe_types(
        [], [snapshot_type(), *(EVENT_TYPES[name] for name in sorted(EVENT_TYPES))]
    )
    schemas["Changes"] = patch_schema(schemas["Snapshot"]["properties"])
    schemas["Withheld"] = {
        "description": "The viewer may know only the event's changes.",
        "type": "object",
        "maxProperties": 0,
    }
    game = {
        name: _game_event(name, (EVENT_TYPES[name].__doc__ or "").strip().partition("\n")[0], schema)
        for name, schema in zip(sorted(EVENT_TYPES), data, strict=True)
    }
    messages = {
        "snapshot": _message("snapshot", "All that the viewer sees.", seq=INTEGER, data=snapshot),
        "synced": _message(
            "synced", "The viewer is up to date. Live events follow.", seq=INTEGER, history=TEXT
        ),
        **game,
    }
    shared = list(messages)
    messages |= _transport_messages(operations)
    socket, event_source = [*shared, "reply"], [*shared, "closed"]
    return {
        "asyncapi": "3.0.0",
        "info": {
            "title": "Worldkeep streams",
            "version": release(),
            "description": "One JSON object a WebSocket text frame or SSE data line. Ignore unknown fields.",
            "license": {"name": "MIT"},
        },
        "defaultContentType": "application/json",
        "channels": {
            "socket": _channel("/ws", [*socket, "command"])
            | {"bindings": {"ws": {"method": "GET", "query": _object(QUERY, ["world_id"])}}},
            "events": _channel("/events", event_source),
        },
        "operations": {
            "streamOverSocket": _operation("send", "socket", socket),
            "takeCommand": _operation("receive", "socket", ["command"])
            | {"reply": _messages_of("socket", ["reply"])},
            "streamAsServerSentEvents": _operation("send", "events", event_source)
            | {"bindings": {"http": {"method": "GET", "query": _object(QUERY, ["world_id"])}}},
        },
        "components": {"messages": messages, "schemas": dict(sorted(schemas.items()))},
    }


def _object(properties: Schema, required: list[str] | None = None) -> Schema:
    return {
        "type": "object",
        "properties": properties,
        "required": [*properties] if required is None else required,
    }


def _message(name: str, summary: str, **fields: Any) -> Schema:
    return {"name": name, "summary": summary, "payload": _object({"event": {"const": name}, **fields})}


def _game_event(name: str, summary: str, data: Schema) -> Schema:
    return _message(
        name,
        summary,
        world_id=TEXT,
        seq=INTEGER,
        at={**TEXT, "format": "date-time"},
        request_id={"type": ["string", "null"]},
        data={"anyOf": [data, {"$ref": "#/components/schemas/Withheld"}]},
        changes={"$ref": "#/components/schemas/Changes"},
    )


def _transport_messages(operations: Iterable[Operation]) -> Schema:
    why = {"code": {"enum": list(CLOSE_REASONS)}, "reason": TEXT}
    answer = {"description": "The operation's answer or error body, as in /openapi.json."}
    reply = _message("reply", "The answer to a command.", id={}, status=INTEGER, data=answer)
    reply["payload"]["properties"]["replayed"] = {"const": True}
    command = {
        "id": {"description": "Any JSON value. The reply repeats it."},
        "command": {"enum": sorted(each.name for each in operations if works_over_socket(each))},
        "data": {"type": "object", "description": "The operation's body, path and query parameters."},
        "request_id": REQUEST_ID,
        "strict": {"type": "boolean", "description": "Remember a 404 under the request_id, as a 409 is."},
    }
    return {
        "closed": _message("closed", "The last message of an SSE stream.", **why, data=_object(why)),
        "reply": reply,
        "command": {
            "name": "command",
            "summary": "An operation of /openapi.json, by its operationId.",
            "payload": _object(command, ["command"]),
        },
    }


def _channel(path: str, names: list[str]) -> Schema:
    return {
        "address": BASE_PATH + path,
        "messages": {name: {"$ref": f"#/components/messages/{name}"} for name in names},
    }


def _messages_of(channel: str, names: list[str]) -> Schema:
    return {
        "channel": {"$ref": f"#/channels/{channel}"},
        "messages": [{"$ref": f"#/channels/{channel}/messages/{name}"} for name in names],
    }


def _operation(action: str, channel: str, names: list[str]) -> Schema:
    return {"action": action, **_messages_of(channel, names)}
