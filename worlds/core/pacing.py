"""Lets long work be paused, so that one world cannot hold up the others.

Rules count their steps, a step being a few microseconds of work. After every `STRIDE` of them, whoever runs
the rules gets a turn: it may let other worlds run and then go on, or raise to give the work up. The world's
own collections and a draft's changes count by themselves, so most rules need nothing from here.
"""

import heapq
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextvars import ContextVar
from itertools import chain, islice
from typing import Any, TypeVar

import msgspec

T = TypeVar("T")
STRIDE = 200
# A loop over no more than this many things counts as part of the step that it is in.
FEW = 16
BYTES_PER_STEP = 256
SORTED_AT_ONCE = 5_000

on_stride: ContextVar[Callable[[], None] | None] = ContextVar("on_stride", default=None)
encode = msgspec.json.Encoder().encode
_steps_left = STRIDE


def spend(steps: int = 1) -> None:
    """Counts work. Call it only where the work may be paused or given up."""
    global _steps_left
    _steps_left -= steps
    while _steps_left < 0:
        _steps_left += STRIDE
        if (callback := on_stride.get()) is None:
            _steps_left = STRIDE
        else:
            callback()


def start_counting() -> int:
    """Makes the number of strides in what follows independent of what came before.

    Returns the steps that were counted since the last stride.
    """
    global _steps_left
    steps, _steps_left = STRIDE - _steps_left, STRIDE
    return steps


def paced(items: Collection[T]) -> Iterable[T]:
    """For a loop that may be long: each item counts as a step."""
    return items if len(items) <= FEW else counted(items)


class _LongList(list[T]):
    __slots__ = ()

    def __iter__(self) -> Iterator[T]:
        return counted(super().__iter__())


def paced_list(items: list[T]) -> list[T]:
    """For a finished list that many loops go over: each of them is `paced` without saying so."""
    return items if len(items) <= FEW else _LongList(items)


class PacedValues(Collection[T]):
    """The live values of a large dictionary. A loop over them counts its steps, at little cost for each."""

    __slots__ = ("mapping",)

    def __init__(self, mapping: Mapping[str, T]) -> None:
        self.mapping = mapping

    def __len__(self) -> int:
        return len(self.mapping)

    def __contains__(self, value: object) -> bool:
        return value in self.mapping.values()

    def __iter__(self) -> Iterator[T]:
        return chain.from_iterable(self._runs())

    def _runs(self) -> Iterator[Iterator[T]]:
        values = iter(self.mapping.values())
        for _ in range(0, len(self.mapping), 4 * FEW):
            spend(FEW)
            yield islice(values, 4 * FEW)
        # So that a change in size during the loop is an error, as with any dictionary.
        yield values


def counted(items: Iterable[T]) -> Iterator[T]:
    """Like `paced`, for items whose number is not known."""
    for item in items:
        spend()
        yield item


def paced_sorted(items: Iterable[T], key: Callable[[T], Any] | None = None) -> list[T]:
    """Sorts in runs, as one long sort could not be paused."""
    everything: list[Any] = list(items)
    runs = []
    for start in range(0, len(everything), SORTED_AT_ONCE):
        runs.append(sorted(everything[start : start + SORTED_AT_ONCE], key=key))
        spend(len(runs[-1]) // 4)
    return runs[0] if len(runs) == 1 else list(counted(heapq.merge(*runs, key=key)))
