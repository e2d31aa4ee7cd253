"""Holds stream messages to the AsyncAPI document, and more strictly: no field may be undocumented."""

import functools
import json

import jsonschema_rs
import msgspec


def _closed(schema):
    if isinstance(schema, list):
        return [_closed(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    copy = {key: _closed(value) for key, value in schema.items()}
    return (
        copy | {"additionalProperties": False}
        if copy.get("type") == "object" and "properties" in copy
        else copy
    )


@functools.cache
def components():
    # Late, so that tests which open no stream need not import the server.
    from server.api.asyncapi import asyncapi_document
    from server.features.registry import OPERATIONS

    return json.loads(msgspec.json.encode(asyncapi_document(OPERATIONS.values())["components"]))


@functools.cache
def _validator(name):
    assert name in components()["messages"], f"/asyncapi.json has no message {name!r}"
    schema = {**components()["messages"][name]["payload"], "components": {"schemas": components()["schemas"]}}
    return jsonschema_rs.Draft202012Validator(_closed(schema), validate_formats=True)


def require_documented(message):
    for error in _validator(message["event"]).iter_errors(message):
        raise AssertionError(
            f"{message['event']} departs from /asyncapi.json at {error.instance_path}: {error.message}"
        )
