"""Finds every error code by reading the calls that make a refusal, so that nobody keeps a list by hand."""

import ast
import inspect
from collections.abc import Iterator
from pathlib import Path

from worlds.core.errors import Refusal

PACKAGES = ("worlds", "realtime", "server")


def error_codes(root: Path) -> list[str]:
    """Knows the kinds of refusal that have been imported. The codes of tools alone are not the API's."""
    codes: set[str] = set()
    for package in PACKAGES:
        for path in (root / package).rglob("*.py"):
            if not path.is_relative_to(root / "server/mcp"):
                codes.update(codes_in(path.read_text("utf-8"), str(path)))
    return sorted(codes)


def codes_in(source: str, file_name: str) -> Iterator[str]:
    positions = dict(_code_positions(Refusal))
    if not any(f"{name}(" in source or f"({name})" in source for name in positions):
        return
    tree = ast.parse(source)
    for node in ast.walk(tree):
        for kind, call in _constructions(node):
            if kind in positions:
                given = [each.value for each in call.keywords if each.arg == "code"]
                code = call.args[positions[kind]] if len(call.args) > positions[kind] else given[0]
                yield from _values(code, isinstance(node, ast.ClassDef), f"{file_name}:{call.lineno}")


def _code_positions(kind: type[Refusal]) -> Iterator[tuple[str, int]]:
    names = list(inspect.signature(kind).parameters)
    if "code" in names:
        yield kind.__name__, names.index("code")
    for subclass in kind.__subclasses__():
        yield from _code_positions(subclass)


def _constructions(node: ast.AST) -> Iterator[tuple[str, ast.Call]]:
    """A call with the name of what it calls, or a class's `super().__init__` with the name of its base."""
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name | ast.Attribute):
        yield (node.func.id if isinstance(node.func, ast.Name) else node.func.attr), node
    elif isinstance(node, ast.ClassDef) and node.bases:
        for call in ast.walk(node):
            if isinstance(call, ast.Call) and ast.unparse(call.func) == "super().__init__":
                yield ast.unparse(node.bases[0]), call


def _values(code: ast.expr, in_subclass: bool, where: str) -> list[str]:
    match code:
        case ast.Constant(str(text)):
            return [text]
        case ast.IfExp(_, one, other):
            return [*_values(one, in_subclass, where), *_values(other, in_subclass, where)]
        # These hand on a code that is written out somewhere else.
        case ast.Attribute(_, "code" | "error") | ast.Subscript(_, ast.Constant("code" | "error")):
            return []
        case ast.Name("code") if in_subclass:
            return []
    raise SystemExit(f"{where}: write this refusal's code out in the call, so that the API can list it.")
