"""Requests that schemathesis makes from /openapi.json, valid and invalid, aimed at things that exist."""

from http.cookiejar import DefaultCookiePolicy

import requests
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.control import SkipTest
from schemathesis.specs.openapi import checks

from tests.support.evening import Step
from tests.support.fuzz_files import spoilt_file
from tests.support.fuzzing import SCALE, SEED, with_real_ids
from tests.support.props import Props
from tests.support.table import Table
from tests.support.waiting import PATIENCE_SECONDS

# Any other mode has a command refused before it is looked at.
VALID_HEADERS = {"Idempotency-Mode": "strict"}
ARENA = {"enabled": True, "lobby_seconds": 0}
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


def operations_of(server):
    config = schemathesis.Config.from_dict({"generation": {"with-security-parameters": False}})
    schema = schemathesis.openapi.from_dict(server.http.get("/openapi.json").json(), config=config)
    return {
        each.definition.raw["operationId"]: each for each in (r.ok() for r in schema.get_all_operations())
    }


def cases_for(operation, count):
    """Up to `count` valid requests and as many invalid ones."""
    cases, given_parts, modes = [], {}, list(GenerationMode)
    if SCALE == 1:
        # Paths and headers would take most of a quick run's time, and their ids are replaced anyway.
        given_parts = {
            "path_parameters": {each.name: "x" for each in operation.path_parameters},
            "headers": {each.name: VALID_HEADERS.get(each.name, "x") for each in operation.headers},
        }
        if not (operation.body or operation.query):
            modes = [GenerationMode.POSITIVE]
    for mode in modes:

        @seed(SEED)
        @settings(
            max_examples=count,
            phases=[Phase.generate],
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(mode, **given_parts))
        def collect(case):
            cases.append(case)

        try:
            collect()
        except (Unsatisfiable, SkipTest):
            assert mode is GenerationMode.NEGATIVE  # An operation that takes nothing has no invalid input.
    return cases


def new_session():
    session = requests.Session()
    session.trust_env = False
    session.cookies.set_policy(DefaultCookiePolicy(allowed_domains=[]))
    return session


def fresh_step(evening, name):
    """A caller, and a request of theirs that is right: it names things made for it, in a world of its own."""
    table = Table(evening.server)
    table.gm.patch(table.path, {"trades_need_approval": True, "arena": ARENA})
    props = Props(table, table.add_character("Imp", purse=100, bag_slots=1000), table.gm)
    props.hook_url = "https://hooks.invalid/"  # A fuzzed server is allowed to reach no address.
    if name.endswith("_autoplay"):
        table.gm.put(f"/characters/{props.character_id}/autoplay", {"brief": "You are shy."})
    fields = props.fields(evening.routes[name][1])
    user = table.add_guest() if name == "add_credentials" else table.gm
    return user, Step("gm", name, fields, evening.request_for(name, fields), None)


def send(session, evening, user, chance, generated, step=None, share=0.3):
    """Sends a generated request, checks the answer against its schema, and returns its status.

    With a step of the evening it sends that one's request, but for a `share` of the generated fields, or
    with its file spoilt: that gets deepest.
    """
    path, query, body = with_real_ids(
        evening, chance, [generated.path_parameters, generated.query, generated.body]
    )
    headers, media_type = dict(generated.headers or {}), generated.media_type

    def few(fields):
        return {name: value for name, value in fields.items() if chance.random() < share}

    if step or SCALE == 1:
        headers["Idempotency-Key"] = str(chance.random())
    if step:
        path = {name: step.fields[name] for name in path}
        media_type = next((each.media_type for each in generated.operation.body), None)
        query = step.request["params"] | few(query or {})
        if file := step.request.get("content"):
            body = file.encode() if isinstance(file, str) else file
            if chance.random() < share:
                body = spoilt_file(chance, "json" if body.startswith(b"{") else "", body)
        elif isinstance(body, dict) or (not share and generated.operation.body):
            body = (step.request["body"] or {}) | few(body if share else {})
        if not share:
            headers = {}
    if isinstance(body, dict) and "request_id" in body:
        headers.pop("Idempotency-Key", None)
    case = generated.operation.Case(
        path_parameters=path, query=query, headers=headers, body=body, media_type=media_type
    )
    response = case.call(
        evening.server.url, session, user.headers, allow_redirects=False, timeout=PATIENCE_SECONDS
    )
    case.validate_response(response, checks=CHECKS)
    return response.status_code
