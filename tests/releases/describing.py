"""This version's public shapes, in the form in which a release's folder keeps them."""

import json

import click
import msgspec

from server.api.asyncapi import asyncapi_document
from server.api.openapi import openapi_document
from server.cli.group import main
from server.features.archives.format import Header, Line
from server.features.registry import OPERATIONS
from server.storage.codec import StoredEntry
from tests.releases import comparing
from worlds.admin.world.view import SETTINGS
from worlds.registry import EVENT_TYPES, KINDS


def openapi():
    return openapi_document(OPERATIONS.values())


def asyncapi():
    return asyncapi_document(OPERATIONS.values())


def stored_shapes():
    """Storage leaves out a field that has its default, so a default is part of what the data means."""
    types = {f"entity {name}": kind.type for name, kind in KINDS.items()}
    types |= {f"event {name}": event for name, event in EVENT_TYPES.items()}
    types |= {f"world setting {name}": setting.value_type for name, setting in SETTINGS.items()}
    types |= {"journal entry": StoredEntry, "archive header": Header, "archive line": Line}
    schemas, components = msgspec.json.schema_components(types.values())
    return {
        "stored": dict(zip(types, schemas, strict=True)),
        "world_settings": {name: setting.default for name, setting in SETTINGS.items()},
        "$defs": components,
    }


def command_line():
    def describe(position, parameter):
        facts = parameter.to_info_dict()
        described = {key: facts[key] for key in ("required", "multiple", "envvar", "default")}
        described["type"] = facts["type"]["param_type"]
        described["choices"] = dict.fromkeys(facts["type"].get("choices", ()), True)
        return f"argument {position}" if isinstance(parameter, click.Argument) else facts["opts"][
            0
        ], described

    def parameters(command):
        arguments_first = sorted(command.params, key=lambda each: not isinstance(each, click.Argument))
        return dict(describe(*each) for each in enumerate(arguments_first, 1))

    return {name: parameters(command) for name, command in main.commands.items()}


DOCUMENTS = {
    "openapi.json": (openapi, comparing.openapi_breaks),
    "asyncapi.json": (asyncapi, comparing.asyncapi_breaks),
    "stored-shapes.json": (stored_shapes, comparing.stored_breaks),
    "command-line.json": (command_line, comparing.command_line_breaks),
}


def current(name):
    return json.loads(msgspec.json.encode(DOCUMENTS[name][0]()))
