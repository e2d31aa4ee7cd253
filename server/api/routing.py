"""Finds the operation for a method and path without trying every route in turn."""

from collections.abc import Iterable
from urllib.parse import unquote

from worlds.core.errors import NotFound, Refusal
from worlds.core.operations import Operation

BASE_PATH = "/api/v1"


class Router:
    def __init__(self, operations: Iterable[Operation]) -> None:
        self._fixed: dict[tuple[str, bytes], Operation] = {}
        self._patterns: dict[tuple[str, int], list[tuple[list[str], Operation]]] = {}
        # A path with fewer parameters is the more exact match.
        for operation in sorted(operations, key=lambda operation: len(operation.path_fields)):
            segments = operation.path[1:].split("/")
            self._patterns.setdefault((segments[0], len(segments)), []).append((segments, operation))
            if not operation.path_fields:
                self._fixed[operation.method, (BASE_PATH + operation.path).encode()] = operation

    def match(self, method: str, raw_path: bytes) -> tuple[Operation, dict[str, str]]:
        """The path is split before it is decoded, so a parameter may hold an escaped slash."""
        if operation := self._fixed.get((method, raw_path)):
            return operation, {}
        segments = [unquote(each) for each in raw_path.decode("latin-1")[len(BASE_PATH) + 1 :].split("/")]
        allowed = []
        for pattern, operation in self._patterns.get((segments[0], len(segments)), ()):
            pairs = list(zip(pattern, segments, strict=True))
            if all(given and (wanted == given or wanted[0] == "{") for wanted, given in pairs):
                if operation.method == method:
                    return operation, {wanted[1:-1]: given for wanted, given in pairs if wanted[0] == "{"}
                allowed.append(operation.method)
        if allowed:
            raise method_not_allowed(allowed)
        raise NotFound


def method_not_allowed(allowed: Iterable[str]) -> Refusal:
    methods = ", ".join(sorted(set(allowed)))
    return Refusal(405, "method_not_allowed", f"This route takes {methods}.", allow=methods)
