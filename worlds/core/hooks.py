"""Rules that one subject runs on the events of any other. `worlds/registry.py` lists them all, in order."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from worlds.core.draft import Draft
    from worlds.core.entities import Change, Entity
    from worlds.core.events import Event
    from worlds.core.projection import Scene
    from worlds.core.seats import Seat
    from worlds.core.sight import Sight
    from worlds.core.state import State, World

Rule = TypeVar("Rule", bound=Callable[..., Any])
Invariant = Callable[["World", Mapping[str, "Entity"]], Iterator[str]]


def hook(rule: Rule) -> Rule:
    """Marks a rule that the registry must list. The mark itself makes nothing run."""
    return rule


def invariant(rule: Invariant) -> Invariant:
    """Marks a check of a whole world, which yields one sentence for each fault.

    It names ids, never users' text. `worlds/admin/invariants/registry.py` must list it.
    """
    return rule


class Hooks:
    """The hooks that belong to no one kind of entity. Those that do are fields of its `Kind`.

    They have no defaults, so code that runs without the registry fails at once and skips no rule.
    """

    __slots__ = ("derivations", "guards", "outfitters", "seat_finders", "shown_items", "tallies")

    tallies: Sequence[Callable[[Draft, Event, Mapping[str, Change[Any]]], None]]
    """Each sees all the changes of any event at once, and may refuse it or add a change that keeps count."""
    guards: Sequence[Callable[[Draft, Scene], None]]
    """Each may refuse any event of any command."""
    derivations: Sequence[Callable[[Scene], Iterable[Any]]]
    """Each derives `Row`s from any event, which are written in the same commit."""
    outfitters: Sequence[Callable[[Draft, Any, Any], None]]
    """Each gives a new character what the template that it was made from says it starts with."""
    seat_finders: Sequence[Callable[[State, str], Seat | None]]
    """The ways to belong to a world."""
    shown_items: Sequence[Callable[[State, Sight], Iterable[Any]]]
    """Each names items that a player is shown without having them in sight, such as those for sale."""


HOOKS = Hooks()
