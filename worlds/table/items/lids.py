"""Opening and closing containers, with their keys and traps."""

from typing import Literal

from msgspec import Struct, structs

from worlds.core.draft import Draft
from worlds.core.errors import Conflict
from worlds.core.events import Event, event
from worlds.core.inputs import Id
from worlds.core.operations import Answer, Who, command
from worlds.core.projection import Witness
from worlds.core.state import World
from worlds.table.acting import choose_actor
from worlds.table.entities.characters import Character
from worlds.table.entities.items import PLAIN_SIGHT, Item, ItemView, keys_like, outermost
from worlds.table.entities.locks import Freeze
from worlds.table.items.commands import AtItem, with_contents
from worlds.table.items.moving import can_take, require_can_take, require_not_in_escrow
from worlds.table.items.room import require_container
from worlds.table.locks import freeze, require_unlocked


class LidEvent(Event, frozen=True):
    item_id: str | None
    name: str | None
    actor_id: str | None

    def shown_to(self, witness: Witness) -> Event:
        if not witness.saw(self.item_id):
            return type(self)(None, None, None)
        return type(self)(self.item_id, self.name, witness.if_seen(self.actor_id))


@event("item.opened")
class ItemOpened(LidEvent, frozen=True):
    """A container was opened."""


@event("item.closed")
class ItemClosed(LidEvent, frozen=True):
    """A container was closed."""


class CloseRequest(AtItem, kw_only=True):
    actor_id: Id | None = None


class OpenRequest(CloseRequest, kw_only=True):
    force: bool = False


class LidOutcome(Struct):
    outcome: Literal["opened", "closed", "awaiting_gm"]
    item: ItemView


def _carries_key(state: World, character: Character, chest: Item) -> bool:
    """A key behind a lid, or one that its carrier has not noticed, does not count."""
    named = state.find(Item, chest.container.key_item_id if chest.container else None)
    for key in keys_like(state, named) if named else ():
        holder = outermost(state, key.holder)
        if holder.id == character.id and holder.type != "escrow" and can_take(state, character, key):
            return True
    return False


def _handler(draft: Draft, chest: Item, actor_id: str | None) -> Character | None:
    """Who handles the lid. The GM needs nobody."""
    world = draft.world
    actor = None
    if actor_id is not None or not draft.authoring:
        actor = choose_actor(
            draft,
            actor_id,
            lambda character: can_take(world, character, chest),
            lambda character: _carries_key(world, character, chest),
        )
        if not draft.authoring:
            require_unlocked(draft, actor.id)
            require_can_take(world, actor, chest)
    require_not_in_escrow(world, chest)
    return actor


@command("POST", "/items/{item_id}/open", who=Who.MEMBER, scopes=("npc_control",), other_statuses=(202,))
def open_item(draft: Draft, request: OpenRequest) -> Answer[LidOutcome]:
    """Opens a container. A locked one needs its key, or `force`, by which a player calls the GM (202)."""
    chest = draft.need(Item, request.item_id)
    actor = _handler(draft, chest, request.actor_id)
    lid = require_container(chest)
    if lid.is_open:
        return Answer(200, LidOutcome("opened", with_contents(draft, chest)))
    player = None if draft.authoring else actor
    if lid.locked and not (actor and _carries_key(draft.world, actor, chest)):
        if not request.force:
            raise Conflict("container_locked", f"{chest.name} is locked.", item_id=chest.id)
        if player:
            freeze(draft, player, Freeze("forced", chest.id, player.id))
            return Answer(202, LidOutcome("awaiting_gm", with_contents(draft, chest)))
    opened = structs.replace(lid, is_open=True, freeze_on_open="none" if player else lid.freeze_on_open)
    chest = draft.update(chest, container=opened, visibility=PLAIN_SIGHT)
    draft.emit(ItemOpened(chest.id, chest.name, actor.id if actor else None))
    if player and lid.freeze_on_open != "none":
        freeze(draft, player, Freeze("trap", chest.id, player.id), whole_world=lid.freeze_on_open == "world")
    return Answer(200, LidOutcome("opened", with_contents(draft, chest)))


@command("POST", "/items/{item_id}/close", who=Who.MEMBER, scopes=("npc_control",))
def close_item(draft: Draft, request: CloseRequest) -> LidOutcome:
    """Closes a container. One that is `locked` needs its key again."""
    chest = draft.need(Item, request.item_id)
    actor = _handler(draft, chest, request.actor_id)
    lid = require_container(chest)
    if lid.is_open:
        chest = draft.update(chest, container=structs.replace(lid, is_open=False))
        draft.emit(ItemClosed(chest.id, chest.name, actor.id if actor else None))
    return LidOutcome("closed", with_contents(draft, chest))
