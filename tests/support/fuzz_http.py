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

from tests.support.fuzzing import SCALE, SEED, with_real_ids
from tests.support.waiting import PATIENCE_SECONDS

# Any other mode has a command refused before it is looked at.
VALID_HEADERS = {"Idempotency-Mode": "strict"}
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


def send(session, evening, user, chance, generated, step=None):
    """Sends a generated request, checks the answer against its schema, and returns its status.

    With a step of the evening it sends that one's request, but for a few generated fields: that gets deepest.
    """
    path, query, body = with_real_ids(
        evening, chance, [generated.path_parameters, generated.query, generated.body]
    )
    headers = dict(generated.headers or {})
    if step or SCALE == 1:
        headers["Idempotency-Key"] = str(chance.random())
    if step:
        path = {name: step.fields[name] for name in path}
        if isinstance(body, dict):
            few = {name: value for name, value in body.items() if chance.random() < 0.3}
            body = (step.request["body"] or {}) | few
    if isinstance(body, dict) and "request_id" in body:
        headers.pop("Idempotency-Key", None)
    case = generated.operation.Case(
        path_parameters=path, query=query, headers=headers, body=body, media_type=generated.media_type
    )
    response = case.call(
        evening.server.url, session, user.headers, allow_redirects=False, timeout=PATIENCE_SECONDS
    )
    case.validate_response(response, checks=CHECKS)
    return response.status_code
