"""Events, and the journal entries that record them with their changes."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeVar

from msgspec import Struct, defstruct

from worlds.core.entities import Change, Entity
from worlds.core.seats import Actor

if TYPE_CHECKING:
    from worlds.core.projection import Witness


class Event(Struct, frozen=True, gc=False):
    """What happened, in full. A viewer is told of it if it changes what they see or is addressed to them."""

    def addressed_to(self, witness: Witness) -> bool:
        return witness.sight.is_gm

    def shown_to(self, witness: Witness) -> Event | None:
        """The event's `data` for one viewer, with whatever they could not see set to None.

        The default tells the GM everything and others nothing, which is sent as an empty object.
        """
        return self if witness.sight.sees_all else None


EventType = TypeVar("EventType", bound=type[Event])
EVENT_TYPES: dict[str, type[Event]] = {}
EVENT_NAMES: dict[type[Event], str] = {}


def event(name: str) -> Callable[[EventType], EventType]:
    """Registers an event class under the name that clients know it by."""

    def register(event_type: EventType) -> EventType:
        assert name not in EVENT_TYPES, name
        EVENT_TYPES[name] = event_type
        EVENT_NAMES[event_type] = name
        return event_type

    return register


class _Mention(Event, frozen=True):
    def shown_to(self, witness: Witness) -> Event:
        entity_id = getattr(self, self.__struct_fields__[0])
        if witness.saw_after(entity_id):
            return self
        # It may have been renamed in the same step that hid it, so the viewer gets the name that they knew.
        known = witness.view_before(entity_id)
        event_type: Any = type(self)
        shown: Event = event_type(entity_id, getattr(known, "name", None)) if known else event_type()
        return shown


def mention(name: str, id_field: str | None = None) -> Callable[..., Event]:
    """Declares an event that only names its subject: `place.created` has `{place_id, name}`.

    The result makes one from an entity, and from a name if the entity has none of its own.
    """
    subject, verb = name.split(".")
    event_type: Any = defstruct(
        "".join(word.title() for word in f"{subject}_{verb}".split("_")),
        [(id_field or f"{subject}_id", str | None, None), ("name", str | None, None)],
        bases=(_Mention,),
        frozen=True,
        namespace={"__doc__": f"The {subject} was {verb}.".replace("_", " ")},
    )
    event(name)(event_type)

    def make(entity: Entity, title: str | None = None) -> Event:
        made: Event = event_type(entity.id, title or getattr(entity, "name", None))
        return made

    return make


class Entry(Struct, gc=False):
    """One event in a world's journal."""

    seq: int
    at: datetime
    event: Event
    actor: Actor
    request_id: str | None
    changes: list[Change[Any]]
    """A `paced_list`."""
    ends_command: bool = False

    @property
    def name(self) -> str:
        return EVENT_NAMES[type(self.event)]
