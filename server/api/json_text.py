"""Reads JSON that every database and every client can hold."""

import codecs
import json
import math
import re
from typing import Any

import msgspec

from worlds.core.errors import Invalid, Refusal
from worlds.core.pacing import paced, spend

SHORT_JSON_BYTES = 4_096
"""Longer JSON is read in slices, as checking it can take half a millisecond for each kilobyte."""

_UNSTORABLE = re.compile("[\0\ud800-\udfff]").search
_decode = msgspec.json.Decoder().decode


def parse_json(text: bytes, max_depth: int) -> Any:
    """Refuses NUL, lone surrogates, NaN, infinities and deep nesting, naming the field."""
    text = text.removeprefix(codecs.BOM_UTF8)
    try:
        value = _decode(text)
    except RecursionError:
        raise _too_deep("", max_depth) from None
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        _explain(text, max_depth)
        raise Refusal(400, "malformed_json", f"This is not valid JSON in UTF-8: {error}") from None
    # Most bodies are too plain to need the walk.
    if text.find(b"\\u0000") >= 0 or text.count(b"{") + text.count(b"[") > max_depth:
        require_storable(value, "", max_depth)
    return value


def _explain(text: bytes, max_depth: int) -> None:
    """The standard parser is more lenient, and so can find the field that the strict one stopped at."""
    try:
        require_storable(json.loads(text.decode()), "", max_depth)
    except (ValueError, RecursionError):
        return


def require_storable(value: Any, field: str, max_depth: int, depth: int = 1) -> None:
    if isinstance(value, str):
        if _UNSTORABLE(value):
            raise Invalid(field, f"{field or 'Text'} may not hold NUL or a lone surrogate.")
    elif isinstance(value, float):
        if not math.isfinite(value):
            raise Invalid(field, f"{field or 'A number'} may not be NaN or infinite.")
    elif isinstance(value, dict | list):
        spend()
        if depth > max_depth:
            raise _too_deep(field, max_depth)
        if isinstance(value, list):
            for index, inner in enumerate(paced(value)):
                require_storable(inner, f"{field}[{index}]", max_depth, depth + 1)
            return
        for key, inner in paced(value.items()):
            require_storable(key, field, max_depth)
            require_storable(inner, f"{field}.{key}" if field else key, max_depth, depth + 1)


def _too_deep(field: str, max_depth: int) -> Refusal:
    return Invalid(
        field[:200], f"JSON may be nested at most {max_depth} deep.", limit="json_depth", maximum=max_depth
    )
