"""This version's public shapes, in the form in which a release's folder keeps them."""

import asyncio
import json
import tempfile

import click
import httpx
import msgspec
from prometheus_client.parser import text_string_to_metric_families

from server.api.asyncapi import asyncapi_document
from server.api.openapi import openapi_document
from server.cli.group import main
from server.cli.wiring import make_app, open_node
from server.features.archives.format import Header, Line
from server.features.registry import OPERATIONS
from server.mcp.registry import TOOLS
from server.mcp.toolbox import input_schema
from server.settings import Settings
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


def mcp_tools():
    return {
        name: {
            "scopes": sorted(tool.scopes),
            "read_only": tool.method == "GET",
            "arguments": input_schema(tool),
        }
        for name, tool in TOOLS.items()
    }


async def _scrape(folder):
    async with open_node(Settings(data=folder, dev=True, metrics_token="scraper")) as node:
        transport = httpx.ASGITransport(make_app(node))
        async with httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1") as client:
            # A metric with labels has no series until something is counted.
            signed_in = await client.post("/api/v1/auth/test-token", json={"username": "gm"})
            bearer = {"Authorization": f"Bearer {signed_in.json()['access_token']}"}
            (await client.post("/api/v1/worlds", json={"name": "Counted"}, headers=bearer)).raise_for_status()
            scraped = await client.get("/metrics", headers={"Authorization": "Bearer scraper"})
            return scraped.raise_for_status().text


def metrics():
    """Each series as it is scraped. Those that the Prometheus library adds are its own to change."""
    with tempfile.TemporaryDirectory() as folder:
        text = asyncio.run(_scrape(folder))
    return {
        sample.name: {"type": family.type, "labels": sorted(sample.labels)}
        for family in text_string_to_metric_families(text)
        for sample in family.samples
        if sample.name.startswith("worldkeep_") and not sample.name.endswith("_created")
    }


DOCUMENTS = {
    "openapi.json": (openapi, comparing.openapi_breaks),
    "asyncapi.json": (asyncapi, comparing.asyncapi_breaks),
    "stored-shapes.json": (stored_shapes, comparing.stored_breaks),
    "command-line.json": (command_line, comparing.command_line_breaks),
    "mcp-tools.json": (mcp_tools, comparing.tool_breaks),
    "metrics.json": (metrics, comparing.metric_breaks),
}


def current(name):
    return json.loads(msgspec.json.encode(DOCUMENTS[name][0]()))
