"""What the server can do is what its registries list, so whatever a module declares must be listed."""

import ast
import json
from importlib import import_module

import pytest

from server.cli.group import COMMANDS
from server.features.registry import OPERATIONS, SERVICES
from server.mcp.registry import TOOL_MODULES
from server.ops.audit.database import CHECKS
from tests.support.processes import ROOT
from worlds.admin.invariants.registry import INVARIANTS
from worlds.admin.world.view import SETTINGS
from worlds.core.hooks import HOOKS
from worlds.registry import KINDS, SUBJECTS

KIND_HOOKS = ("reactions", "ripples", "reseats", "guards", "derivations", "on_due", "before_deletion")


def declarations(*makers):
    """(module, name) of each top-level statement that one of `makers` decorates or makes."""
    found = []
    for path in sorted(path for package in ("worlds", "server") for path in (ROOT / package).rglob("*.py")):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for statement in ast.parse(path.read_bytes()).body:
            made_by = [*getattr(statement, "decorator_list", ()), getattr(statement, "value", None)]
            if any(ast.unparse(getattr(each, "func", each)) in makers for each in made_by if each):
                target = getattr(statement, "target", None) or getattr(statement, "targets", [None])[0]
                found.append((module, getattr(statement, "name", None) or getattr(target, "id", None)))
    return found


def modules_of(subjects):
    return [module for modules in subjects.values() for module in modules]


def listed_hooks():
    general = [rule for name in HOOKS.__slots__ for rule in getattr(HOOKS, name)]
    return general + [rule for kind in KINDS.values() for name in KIND_HOOKS for rule in getattr(kind, name)]


@pytest.mark.parametrize(
    ("makers", "listed"),
    [
        (("Kind", "Index", "event", "mention", "command", "query", "inner_command"), modules_of(SUBJECTS)),
        (("service",), modules_of(SERVICES)),
        (("tool",), TOOL_MODULES),
    ],
    ids=["subjects", "services", "tools"],
)
def test_a_module_is_listed_if_and_only_if_it_declares_something(makers, listed):
    assert {module for module, _ in declarations(*makers)} == {module.__name__ for module in listed}


@pytest.mark.parametrize(
    ("maker", "listed"),
    [
        ("hook", listed_hooks()),
        ("invariant", INVARIANTS),
        ("check", CHECKS),
        ("Setting", SETTINGS.values()),
        ("click.command", COMMANDS),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_declaration_is_listed(maker, listed):
    declared = {
        f"{module}.{name}": getattr(import_module(module), name) for module, name in declarations(maker)
    }
    assert [name for name, value in declared.items() if value not in listed] == []
    assert [value for value in listed if value not in declared.values()] == []


def test_released_operations_keep_their_ids_and_tags():
    """Generated clients name their modules after tags, and their functions after operation ids."""
    paths = json.loads((ROOT / "tests/releases/1.0.0/openapi.json").read_bytes())["paths"]
    released = {each["operationId"]: each["tags"] for methods in paths.values() for each in methods.values()}
    assert {name: [OPERATIONS[name].tag] for name in released} == released
