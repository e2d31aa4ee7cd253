"""Turns the fields of a request, from any transport, into an operation's input."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

import msgspec
from msgspec import structs

from server.api.bounds import bounds_check
from server.api.json_text import require_storable
from server.api.spellings import respell
from worlds.core.errors import Invalid
from worlds.core.inputs import URL_PATTERN, Input
from worlds.core.limits import Limits
from worlds.core.operations import Operation
from worlds.core.times import TIME_FORMS
from worlds.economy.catalogue.inputs import CODE_PATTERN, LANGUAGE_PATTERN

REQUEST_ID_LENGTH = 200
_NAMED_FIELD = re.compile(r"Object (contains unknown|missing required) field `(.*)`$", re.DOTALL)
_PLAIN_WORDS = {
    f"Expected `str` matching regex {URL_PATTERN!r}": "Expected an http(s) URL or a path on this server",
    "Expected `str` matching regex '\\\\S'": "Expected some text, not only spaces",
    f"Expected `str` matching regex {CODE_PATTERN!r}": "Expected a key with no slash or outer space",
    f"Expected `str` matching regex {LANGUAGE_PATTERN!r}": "Expected a language code such as en or pt-BR",
    "Invalid RFC3339 encoded datetime": f"Expected {TIME_FORMS}",
}


def read_request(operation: Operation, fields: dict[str, Any], limits: Limits) -> Input:
    return read_input(operation.input_type, fields, limits)


def read_input(input_type: type[Input], fields: dict[str, Any], limits: Limits) -> Input:
    try:
        request = msgspec.convert(fields, input_type)
    except msgspec.ValidationError:
        try:
            request = msgspec.convert(respell(fields, input_type), input_type)
        except msgspec.ValidationError as error:
            raise explain(error) from None
    if check := bounds_check(input_type):
        check(request, limits, "")
    return request


def take_request_id(
    operation: Operation, fields: dict[str, Any], beside: Iterable[object] = ()
) -> str | None:
    """Removes the request_id from the fields. One given `beside` them, as in a header, must agree.

    An operation that keeps no receipt, such as signing in, ignores it: many clients put one in every body.
    """
    request_id = fields.pop("request_id", None)
    if not operation.takes_request_id:
        return None
    for other in beside:
        if other is not None:
            if request_id not in (None, other):
                raise Invalid("request_id", "The request gives two different request ids.")
            request_id = other
    if request_id is None or (isinstance(request_id, str) and 0 < len(request_id) <= REQUEST_ID_LENGTH):
        return request_id
    raise Invalid("request_id", f"request_id must be text of 1 to {REQUEST_ID_LENGTH} characters.")


def from_query(operation: Operation, name: str, text: str) -> Any:
    require_storable(text, name, 1)
    declared = _field_types(operation.input_type)[name]
    try:
        return msgspec.convert(respell(text, declared, name), declared, strict=False)
    except msgspec.ValidationError as error:
        raise explain(error, name) from None


@cache
def _field_types(input_type: type[Input]) -> dict[str, Any]:
    return {field.encode_name: field.type for field in structs.fields(input_type)}


def explain(error: msgspec.ValidationError, field: str = "") -> Invalid:
    problem, found, path = str(error).rpartition(" - at `")
    if found:
        field = path.rpartition("$")[2].strip("`").removeprefix(".")
    else:
        problem = path
    if named := _NAMED_FIELD.match(problem):
        field = f"{field}.{named[2][:200]}".removeprefix("" if field else ".")
        return Invalid(field, f"{field} is {'required' if 'required' in named[1] else 'not a known field'}.")
    if problem.startswith("Expected `datetime"):
        problem = f"Expected {TIME_FORMS}"
    return Invalid(field, f"{field or 'The request'}: {_PLAIN_WORDS.get(problem, problem[:300])}.")
