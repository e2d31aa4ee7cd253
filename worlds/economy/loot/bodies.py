"""Defeating an NPC, which leaves a body to search."""

from msgspec import Struct

from worlds.core.draft import Draft
from worlds.core.errors import Conflict
from worlds.core.events import Event, event
from worlds.core.operations import command
from worlds.core.pacing import paced, paced_sorted
from worlds.core.paging import position
from worlds.core.projection import Witness
from worlds.economy.reasons import TRANSFER, LedgerEvent, Reason
from worlds.table.acting import require_may_author
from worlds.table.characters import AtCharacter
from worlds.table.entities.characters import CHARACTER, Character, name_of, sheet_of
from worlds.table.entities.holders import Holder, spot_of
from worlds.table.entities.items import Container, Item, ItemView, held_by, new_heap
from worlds.table.items.commands import with_contents
from worlds.table.items.moving import bring_into_being, move
from worlds.table.items.room import height_of


@event("character.defeated")
class CharacterDefeated(LedgerEvent, frozen=True):
    """An NPC was defeated. `item_id` is its body."""

    character_id: str
    name: str
    item_id: str | None

    def shown_to(self, witness: Witness) -> Event | None:
        if not witness.saw(self.character_id):
            return None
        return CharacterDefeated(self.character_id, self.name, witness.if_seen(self.item_id))

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return TRANSFER


class Defeated(Struct):
    seq: int
    item: ItemView


@command("POST", "/characters/{character_id}/defeat", scopes=("write",), status=201)
def defeat_character(draft: Draft, request: AtCharacter) -> Defeated:
    """Leaves an NPC's gear and purse in an open, fixed container where it stood, and the NPC in no place.

    Its listings, offers, reservations and fights end first. What was hidden stays hidden.
    """
    world, npc = draft.world, draft.need(Character, request.character_id)
    require_may_author(draft, npc)
    if npc.type != "NPC":
        raise Conflict("not_an_npc", f"{name_of(world, npc)} is a player character.", character_id=npc.id)
    if npc.current_place_id is None:
        raise Conflict("in_no_place", f"{name_of(world, npc)} stands in no place.", character_id=npc.id)
    for settle in CHARACTER.before_deletion:
        settle(draft, npc)
    sheet, spot = sheet_of(world, npc), spot_of(world, npc)
    body = draft.create(
        Item,
        name=sheet.name,
        type="container",
        holder=spot,
        avatar_url=sheet.avatar_url,
        fixed=True,
        container=Container(is_open=True, is_body=True),
    )
    within = Holder("item", body.id)
    for item in paced(paced_sorted(held_by(world, npc.id), key=position)):
        # What is already nested as deep as can be falls beside the body.
        fits = height_of(world, item) < draft.limits.container_depth
        move(draft, item, within if fits else spot, keep_visibility=True)
    if sheet.purse:
        bring_into_being(draft, new_heap(draft, within, sheet.purse))
        draft.update(sheet, purse=0)
    draft.update(npc, current_place_id=None)
    draft.emit(CharacterDefeated(npc.id, sheet.name, body.id))
    return Defeated(world.seq, with_contents(draft, body))
