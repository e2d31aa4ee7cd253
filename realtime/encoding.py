"""Makes long JSON in steps that can be paused. Even one copy of it would keep the event loop too long."""

from collections import deque
from collections.abc import Iterable, Iterator
from io import BytesIO
from typing import Any

from msgspec import Raw, Struct, structs

from worlds.core.pacing import BYTES_PER_STEP, FEW, STRIDE, encode, spend

# No JSON has this byte, so it can stand where a long list belongs.
_GAP = b"\0"
_PART_BYTES = 128 * 1024


def paced_join(pieces: Iterable[bytes | memoryview]) -> bytes:
    waiting: deque[bytes | memoryview] = deque()
    for piece in pieces:
        waiting.append(piece)
        spend(1 + len(piece) // BYTES_PER_STEP)
    # Left to grow, it would at times be moved whole. It takes and gives up its bytes without copying them.
    joined = BytesIO(bytes(sum(map(len, waiting))))
    while waiting:
        spend(joined.write(waiting.popleft()) // BYTES_PER_STEP)
    return joined.getvalue()


def paced_encode(value: Any) -> bytes:
    """JSON of a value that may hold long lists, which are encoded a part at a time."""
    lists: list[list[Any]] = []
    outline = encode(_with_gaps(value, lists, depth=4))
    return paced_join(_filled(outline, lists)) if lists else outline


def _with_gaps(value: Any, lists: list[list[Any]], depth: int) -> Any:
    """Takes out the long lists, in the order in which they would be encoded."""
    if isinstance(value, list) and len(value) > FEW:
        lists.append(value)
        return Raw(_GAP)
    if not depth:
        return value
    if isinstance(value, list):
        return [_with_gaps(each, lists, depth - 1) for each in value]
    if isinstance(value, dict) and len(value) <= 2 * FEW:
        return {name: _with_gaps(each, lists, depth - 1) for name, each in value.items()}
    if isinstance(value, Struct):
        inner = {
            name: _with_gaps(each, lists, depth - 1)
            for name, each in structs.asdict(value).items()
            if each and isinstance(each, list | dict | Struct)
        }
        return structs.replace(value, **inner) if inner else value
    return value


def _filled(outline: bytes, lists: list[list[Any]]) -> Iterator[bytes | memoryview]:
    first, *others = outline.split(_GAP)
    yield first
    for values, after in zip(lists, others, strict=True):
        start, count, most = 0, 1, min(STRIDE, len(values) // FEW)
        while start < len(values):
            part = encode(values[start : start + count])
            yield b"," if start else b"["
            yield memoryview(part)[1:-1]
            start += count
            count = min(most, 1 + count * _PART_BYTES // len(part))
        yield b"]" + after
