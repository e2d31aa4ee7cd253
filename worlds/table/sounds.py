"""Sounds that the GM plays to some of the table."""

from typing import Annotated

from msgspec import Meta, Struct

from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.core.events import Event, event
from worlds.core.inputs import Id, Input, InWorld, Url
from worlds.core.operations import command
from worlds.core.projection import Witness
from worlds.table.entities.characters import Character
from worlds.table.entities.groups import Group
from worlds.table.entities.places import Place


class Targets(Input, kw_only=True, omit_defaults=False):
    """A sound reaches everyone whom any of these names."""

    character_ids: Annotated[list[Id], Meta(max_length=1_000)] | None = None
    place_id: Id | None = None
    group_id: Id | None = None
    broadcast: bool | None = None


@event("sound.played")
class SoundPlayed(Event, frozen=True):
    """A sound to play now. Only GMs get `targets`: who else hears it may be a secret."""

    url: str
    volume: float
    targets: Targets | None

    def addressed_to(self, witness: Witness) -> bool:
        sight, targets = witness.sight, self.targets
        if targets is None or targets.broadcast or sight.sees_all or sight.stands_in(targets.place_id):
            return True
        group = witness.world.find(Group, targets.group_id)
        named = [*(targets.character_ids or ()), *(group.character_ids if group else ())]
        return sight.controls_any(named)

    def shown_to(self, witness: Witness) -> Event:
        return self if witness.sight.sees_all else SoundPlayed(self.url, self.volume, None)


class NewSound(InWorld, kw_only=True):
    url: Url
    volume: Annotated[float, Meta(ge=0, le=1)] = 1.0
    targets: Targets | None = None


class Sound(Struct):
    seq: int
    world_id: str
    url: str
    volume: float
    targets: Targets


@command("POST", "/worlds/{world_id}/sounds")
def play_sound(draft: Draft, request: NewSound) -> Sound:
    """Plays a sound for some characters, a place or a group; without targets, for everyone."""
    targets = Targets(broadcast=True) if request.targets in (None, Targets()) else request.targets
    assert targets is not None
    # A list that happens to be empty must not turn a private sound into everyone's.
    if not (targets.broadcast or targets.character_ids or targets.place_id or targets.group_id):
        raise Invalid("targets", "These targets name nobody. Leave them out to reach everyone.")
    for character_id in targets.character_ids or ():
        draft.need(Character, character_id)
    if targets.place_id is not None:
        draft.need(Place, targets.place_id)
    if targets.group_id is not None:
        draft.need(Group, targets.group_id)
    entry = draft.emit(SoundPlayed(request.url, request.volume, targets)).entry
    return Sound(entry.seq, draft.world.id, request.url, request.volume, targets)
