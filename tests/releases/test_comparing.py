"""The comparison finds each kind of break in the real documents, and lets additions through."""

import json

import msgspec
import pytest

from server.engine.jobs import Job
from server.features.registry import OPERATIONS
from tests.releases.comparing import value_breaks
from tests.releases.describing import DOCUMENTS
from tests.releases.reading import RELEASES
from tests.support.play.game import person

GONE = object()
CREATE = "paths|/api/v1/worlds/{world_id}/places|post"
LIST = "paths|/api/v1/worlds/{world_id}/places|get"
BODY = f"{CREATE}|requestBody|content|application/json|schema"
PLACE = "components|schemas|PlaceView"
MESSAGES = "components|messages"
TOOL = "create_place|arguments"
TEXT, NULL = {"type": "string"}, {"type": "null"}
CHANGES = [
    ("openapi", CREATE, GONE, "post is gone"),
    ("openapi", f"{CREATE}|operationId", "make_place", "operationId"),
    ("openapi", f"{LIST}|x-who", "gm", "x-who"),
    ("openapi", f"{CREATE}|x-agent-scopes", [], 'lost "write"'),
    ("openapi", f"{CREATE}|responses|201", GONE, "201 is gone"),
    ("openapi", f"{LIST}|parameters|1", GONE, "is gone"),
    ("openapi", f"{LIST}|parameters|1|required", True, "now required"),
    ("openapi", f"{BODY}|properties|hidden", GONE, "hidden is gone"),
    ("openapi", f"{BODY}|required", ["name", "hidden"], "hidden is now required"),
    ("openapi", f"{BODY}|properties|name|maxLength", 199, "tighter maxLength"),
    ("openapi", f"{BODY}|properties|name|pattern", "^A", "another pattern"),
    ("openapi", f"{BODY}|properties|name|enum", ["Attic"], "fewer values"),
    ("openapi", f"{BODY}|properties|hidden|default", True, "default"),
    ("openapi", f"{BODY}|properties|hidden|default", GONE, "default"),
    ("openapi", f"{BODY}|properties|hidden", {"type": "boolean", "x-default": True}, "default"),
    ("openapi", f"{BODY}|properties|hidden", {"type": "boolean", "x-default": False}, None),
    ("openapi", f"{PLACE}|properties|name", GONE, "name is gone"),
    ("openapi", f"{PLACE}|properties|name", {"anyOf": [TEXT, NULL]}, "was string and is null"),
    ("openapi", f"{PLACE}|required", [], "now optional"),
    ("openapi", f"{BODY}|properties|name|maxLength", 201, None),
    ("openapi", f"{BODY}|properties|weather", TEXT, None),
    ("openapi", f"{BODY}|required", [], None),
    ("openapi", f"{PLACE}|properties|weather", TEXT, None),
    ("asyncapi", f"{MESSAGES}|item.opened", GONE, "item.opened is gone"),
    ("asyncapi", f"{MESSAGES}|item.opened|payload|properties|seq", TEXT, "was integer and is string"),
    ("asyncapi", f"{MESSAGES}|command|payload|properties|command|enum", ["transfer"], "fewer values"),
    ("asyncapi", "components|schemas|PlaceCreated|properties|place_id", GONE, "place_id is gone"),
    ("asyncapi", "channels|socket|address", "/socket", "channel socket"),
    ("asyncapi", "channels|socket|bindings|ws|query|properties|since", GONE, "since is gone"),
    ("asyncapi", "components|schemas|PlaceCreated|properties|weather", TEXT, None),
    ("stored-shapes", "stored|event item.opened", GONE, "item.opened is gone"),
    ("stored-shapes", "$defs|Item|properties|visibility|default", 3, "visibility's default"),
    ("stored-shapes", "$defs|Container|properties|locked", GONE, "locked is gone"),
    ("stored-shapes", "$defs|Place|required", ["weather"], "weather is now required"),
    ("stored-shapes", "world_settings|coins|gp", 10, "coins.gp"),
    ("stored-shapes", "$defs|Place|properties|weather", TEXT, None),
    ("command-line", "backup", GONE, "backup is gone"),
    ("command-line", "serve|--port", GONE, "--port is gone"),
    ("command-line", "serve|--port|default", 8080, "8080"),
    ("command-line", "serve|--port|envvar", "PORT", "envvar"),
    ("command-line", "serve|--log-level|choices|debug", GONE, "debug is gone"),
    ("command-line", "serve|--licence", {"required": True}, "needs --licence"),
    ("command-line", "serve|--colour", {"required": False}, None),
    ("mcp-tools", "create_place", GONE, "create_place is gone"),
    ("mcp-tools", "create_place|scopes", ["write", "npc_control"], "needs the scope npc_control"),
    ("mcp-tools", "survey|read_only", False, "no longer read-only"),
    ("mcp-tools", f"{TOOL}|properties|hidden", GONE, "hidden is gone"),
    ("mcp-tools", f"{TOOL}|properties|name", {"type": "integer"}, "was string and is integer"),
    ("mcp-tools", f"{TOOL}|required", ["name", "hidden"], "hidden is now required"),
    ("mcp-tools", "create_item|arguments|properties|type|default", "gem", "type's default"),
    ("mcp-tools", "create_item|arguments|properties|visibility|maximum", 1, "tighter maximum"),
    ("mcp-tools", f"{TOOL}|properties|weather", TEXT, None),
    ("mcp-tools", "create_place|scopes", [], None),
    ("mcp-tools", "forecast", {}, None),
    ("metrics", "worldkeep_worlds_loaded", GONE, "worldkeep_worlds_loaded is gone"),
    ("metrics", "worldkeep_command_seconds_bucket", GONE, "seconds_bucket is gone"),
    ("metrics", "worldkeep_rate_limited_total|type", "gauge", "was 'counter'"),
    ("metrics", "worldkeep_commands_total|labels", ["command", "result"], "was 'outcome'"),
    ("metrics", "worldkeep_connections|labels", ["transport", "world"], "connections.labels"),
    ("metrics", "worldkeep_storms", {"type": "gauge", "labels": []}, None),
]


@pytest.mark.parametrize(("name", "path", "value", "complaint"), CHANGES, ids=range(len(CHANGES)))
def test_a_change_is_judged(name, path, value, complaint):
    text = min(RELEASES.glob(f"*/{name}.json")).read_bytes()
    changed = parent = json.loads(text)
    *way, last = (int(key) if key == "1" else key for key in path.split("|"))
    for key in way:
        parent = parent[key]
    if value is GONE:
        del parent[last]
    else:
        parent[last] = value
    breaks = DOCUMENTS[f"{name}.json"][1](json.loads(text), changed)
    assert any(complaint in line for line in breaks) if complaint else breaks == [], breaks


@pytest.mark.parametrize("now", [{}, {"a": []}, {"a": [1, 1]}, {"a": [True]}, {"a": [1.0]}, {"a": None}])
def test_an_answer_may_only_gain_fields(now):
    assert list(value_breaks({"a": [1]}, now))
    assert not list(value_breaks({"a": [1]}, {"a": [1], "b": now}))


def test_a_receipt_still_matches_after_its_command_gains_an_optional_field():
    operation = OPERATIONS["create_place"]
    later = msgspec.defstruct(
        "Later", [("weather", str, "fair")], bases=(operation.input_type,), kw_only=True
    )
    orders = (each(world_id="w" * 12, name="Attic") for each in (operation.input_type, later))
    first, retry = (Job(operation, order, person("gm"), "once") for order in orders)
    assert first.fingerprint == retry.fingerprint
