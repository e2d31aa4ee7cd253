"""YAML to the values that JSON would give, within bounds that aliases cannot get round."""

import re
from dataclasses import dataclass, field
from typing import Any

import yaml

from server.features.imports.json_lists import UNSTORABLE, mapping
from server.features.imports.model import OversizedList, UnreadableList, Warnings, mebibytes
from worlds.core.limits import Limits

_DEEPEST = 100
_COST_OF_A_VALUE = 4
# YAML 1.2's scalars. Those of 1.1, which PyYAML's loaders make, read the key 010 as 8 and 1:30 as 90.
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"-?(?:0|[1-9][0-9]{0,29})")
_DECIMAL = re.compile(r"-?[0-9]{0,30}\.[0-9]{1,30}(?:[eE][-+]?[0-9]{1,2})?")


@dataclass(slots=True)
class _Collection:
    is_mapping: bool
    anchor: str | None
    size_before: int
    values: list[Any] = field(default_factory=list)
    height: int = 0


def read_yaml(text: str, limits: Limits, warnings: Warnings) -> list[Any]:
    """Gives each document. An alias counts as all that it stands for, and no tag makes an object."""
    try:
        return [each for each in _documents(text, limits, warnings) if each is not None]
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f" at line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        problem = getattr(error, "problem", None) or getattr(error, "reason", "")
        raise UnreadableList(f"The YAML is malformed{where}: {problem}.") from None


def _documents(text: str, limits: Limits, warnings: Warnings) -> list[Any]:
    stack = [_Collection(False, None, 0)]
    anchors: dict[str | None, tuple[Any, int, int]] = {}
    size = 0
    for event in yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            is_key = stack[-1].is_mapping and len(stack[-1].values) % 2 == 0
            value, height = _scalar(event, is_key), 0
            size += (cost := len(event.value) + _COST_OF_A_VALUE)
            anchors[event.anchor] = value, cost, height
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise UnreadableList(f"The YAML alias *{event.anchor} names nothing that ends before it.")
            value, cost, height = anchors[event.anchor]
            size += cost
        elif isinstance(event, yaml.CollectionStartEvent):
            stack.append(_Collection(isinstance(event, yaml.MappingStartEvent), event.anchor, size))
            size += 4 * _COST_OF_A_VALUE
            if len(stack) > _DEEPEST:
                raise UnreadableList("The YAML is nested too deeply.")
            continue
        elif isinstance(event, yaml.CollectionEndEvent):
            done = stack.pop()
            value, height = (
                _mapping(done.values, warnings) if done.is_mapping else done.values,
                done.height + 1,
            )
            anchors[done.anchor] = value, size - done.size_before, height
        else:
            continue
        if size > 2 * limits.item_list_bytes:
            raise OversizedList(
                "With its aliases written out, the YAML has too many values for the limit of "
                f"{mebibytes(limits.item_list_bytes)}."
            )
        if height > _DEEPEST:
            raise UnreadableList("The YAML is nested too deeply.")
        stack[-1].values.append(value)
        stack[-1].height = max(stack[-1].height, height)
    return stack[0].values


def _scalar(event: yaml.ScalarEvent, is_key: bool) -> Any:
    text = event.value
    if event.style and UNSTORABLE.search(text):
        raise UnreadableList("The YAML holds a NUL or half of a surrogate pair, which text cannot contain.")
    if is_key or event.style or event.tag == "tag:yaml.org,2002:str":
        return text
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _DECIMAL.fullmatch(text) else _WORDS.get(text.lower(), text)


def _mapping(values: list[Any], warnings: Warnings) -> dict[str, Any]:
    if not all(isinstance(key, str) for key in values[::2]):
        raise UnreadableList("The YAML has a key that is not text.")
    own = mapping(list(zip(values[::2], values[1::2], strict=True)), warnings)
    bases = own.pop("<<", [])
    for base in bases if isinstance(bases, list) else [bases]:
        if not isinstance(base, dict):
            raise UnreadableList("The YAML merges something that is not a mapping.")
        own |= {key: value for key, value in base.items() if key not in own}
    return own
