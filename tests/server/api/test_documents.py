"""What code generators need of the OpenAPI document. scripts/check-libraries runs two real ones."""

import pytest
from msgspec import UNSET, Struct, UnsetType

from scripts.generating.error_codes import codes_in
from server.api.schemas import describe_types
from tests.releases.describing import current
from tests.support.users import STATUS_OF_ERROR
from worldkeep_client.operations import Api


def test_bodies_are_named_codes_are_listed_and_the_library_has_every_call():
    document = current("openapi.json")
    for methods in document["paths"].values():
        for operation in methods.values():
            if body := operation.get("requestBody", {}).get("content", {}).get("application/json"):
                assert list(body["schema"]) == ["$ref"]
            assert hasattr(Api, operation["operationId"]) or "302" in operation["responses"]
    assert {"bag_full", *STATUS_OF_ERROR} <= set(document["components"]["schemas"]["ErrorCode"]["enum"])


def test_an_answers_field_is_required_exactly_if_it_is_always_sent():
    class Shared(Struct):
        count: int = 1

    class Sparse(Struct, omit_defaults=True):
        count: int = 1

    class Answer(Struct):
        shared: Shared
        sparse: list[Sparse] = []
        note: str | UnsetType = UNSET

    _, schemas = describe_types([Shared], [Answer])
    required = {name: schema["required"] for name, schema in schemas.items()}
    assert required == {"Answer": ["shared", "sparse"], "Shared": [], "Sparse": []}
    assert schemas["Shared"]["properties"]["count"] == {"type": "integer", "x-default": 1}


def test_a_new_refusal_is_found_or_stops_the_generator():
    source = """
class Late(Refusal):
    def __init__(self):
        super().__init__(409, "late", "Too late.")
raise Conflict("wet" if rain else "dry", "No.")
"""
    assert sorted(codes_in(source, "rule.py")) == ["dry", "late", "wet"]
    with pytest.raises(SystemExit, match=r"rule\.py:1"):
        list(codes_in('raise Conflict(f"{what}_full", "No.")', "rule.py"))
