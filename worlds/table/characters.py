"""Operations on characters."""

from typing import Any

from msgspec import UNSET, UnsetType, structs

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden, Invalid
from worlds.core.events import Event, event, mention
from worlds.core.hooks import HOOKS
from worlds.core.inputs import Description, Id, Input, InWorld, Name
from worlds.core.operations import Deleted, Who, command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.projection import Witness
from worlds.core.reader import Reader
from worlds.table.acting import act_as, require_may_author
from worlds.table.entities.characters import (
    CHARACTER,
    Character,
    CharacterType,
    CharacterView,
    Sheet,
    name_of,
)
from worlds.table.entities.holders import Hand, on_character, spot_of
from worlds.table.entities.items import Item, in_hand, outermost
from worlds.table.entities.members import find_member
from worlds.table.entities.places import Place
from worlds.table.items.emptying import Contents, empty
from worlds.table.items.transfers import carry_out
from worlds.table.sheets import copy_sheet, require_unused

character_created = mention("character.created")
character_updated = mention("character.updated")
character_deleted = mention("character.deleted")


@event("character.moved")
class CharacterMoved(Event, frozen=True):
    """A character went to another place."""

    character_id: str | None
    name: str | None
    from_place_id: str | None
    to_place_id: str | None

    def shown_to(self, witness: Witness) -> Event:
        seen = witness.saw(self.character_id)
        return CharacterMoved(
            self.character_id if seen else None,
            self.name if seen else None,
            witness.if_seen(self.from_place_id),
            witness.if_seen(self.to_place_id),
        )


class NewCharacter(InWorld, kw_only=True):
    sheet_id: Id
    type: CharacterType
    user_id: Id | None = None
    current_place_id: Id
    name: Name | None = None
    """For the copy that is made of a template."""
    brief: Description | None = None


class AtCharacter(Input, kw_only=True):
    character_id: Id


class CharacterPatch(AtCharacter, kw_only=True):
    current_place_id: Id | UnsetType | None = UNSET
    right_hand_item_id: Id | UnsetType | None = UNSET
    left_hand_item_id: Id | UnsetType | None = UNSET
    user_id: Id | UnsetType | None = UNSET
    brief: Description | UnsetType | None = UNSET


class CharacterDeletion(AtCharacter, kw_only=True):
    contents: Contents | None = None


def _with_hands(reader: Reader, character: Character) -> CharacterView | None:
    view: CharacterView | None = reader.show(character)
    if view is None or view.sheet_id is UNSET:
        return view
    right, left = (in_hand(reader.world, character.id, hand) for hand in ("right", "left"))
    return structs.replace(view, right_hand_item_id=right and right.id, left_hand_item_id=left and left.id)


def answer_with(reader: Reader, character_id: str) -> CharacterView:
    view = _with_hands(reader, reader.need(Character, character_id))
    assert view is not None
    return view


def require_assignable(draft: Draft, user_id: str | None) -> None:
    if not draft.seat.is_gm:
        raise Forbidden("Only a GM may say who plays a character.", field="user_id")
    if user_id is not None and find_member(draft.world, user_id) is None:
        raise Invalid("user_id", "That user is not a member of this world.")


def _briefed(draft: Draft, character: Character, brief: str | None) -> Character:
    if not draft.seat.is_gm:
        raise Forbidden("Only a GM may write a brief.", field="brief")
    if brief and character.type != "NPC":
        raise Invalid("brief", "Only an NPC has a brief.")
    return draft.update(character, brief=brief or None)


@command("POST", "/worlds/{world_id}/characters", scopes=("write",), status=201)
def create_character(draft: Draft, request: NewCharacter) -> CharacterView:
    """Puts a sheet into a place. One made from a template gets its own copy of it, and its loot."""
    source = sheet = draft.need(Sheet, request.sheet_id)
    place = draft.need(Place, request.current_place_id)
    if request.user_id is not None:
        require_assignable(draft, request.user_id)
    if sheet.is_template:
        sheet = copy_sheet(draft, sheet, request.name)
    elif request.name is not None:
        raise Invalid("name", "A name is only for the copy of a template. Rename the sheet instead.")
    require_unused(draft, sheet)
    character = draft.create(
        Character, sheet_id=sheet.id, type=request.type, user_id=request.user_id, current_place_id=place.id
    )
    require_may_author(draft, character)
    if request.brief is not None:
        character = _briefed(draft, character, request.brief)
    draft.emit(character_created(character, sheet.name))
    for outfit in HOOKS.outfitters if source.is_template else ():
        outfit(draft, character, source)
    return answer_with(draft, character.id)


@query("/worlds/{world_id}/characters", who=Who.MEMBER, scopes=("read",))
def list_characters(reader: Reader, request: WorldPaging) -> Page[CharacterView]:
    """The caller's characters and those who stand with them; all of them for a GM."""
    return reader.page(
        reader.candidates(CHARACTER), request, lambda character: _with_hands(reader, character)
    )


@query("/characters/{character_id}", who=Who.MEMBER, scopes=("read",))
def get_character(reader: Reader, request: AtCharacter) -> CharacterView:
    """One character."""
    return answer_with(reader, request.character_id)


@command("PATCH", "/characters/{character_id}", who=Who.MEMBER, scopes=("npc_control", "write"))
def update_character(draft: Draft, patch: CharacterPatch) -> CharacterView:
    """Travels, then fills or empties hands by ordinary transfers. A GM may assign a player or a brief."""
    character = act_as(draft, patch.character_id)
    require_may_author(draft, character)
    name = name_of(draft.world, character)
    if patch.user_id is not UNSET and patch.user_id != character.user_id:
        require_assignable(draft, patch.user_id)
        character = draft.update(character, user_id=patch.user_id)
        draft.emit(character_updated(character, name))
    if patch.brief is not UNSET and (briefed := _briefed(draft, character, patch.brief)) != character:
        character = briefed
        draft.emit(character_updated(character, name))
    origin, goal = character.current_place_id, patch.current_place_id
    if goal is not UNSET and goal != origin:
        if goal is not None:
            _require_exit(draft, origin, draft.need(Place, goal))
        elif not draft.authoring:
            raise Forbidden("Only a GM may take a character out of every place.", field="current_place_id")
        character = draft.update(character, current_place_id=goal)
        draft.emit(CharacterMoved(character.id, name, origin, goal))
    _set_hands(draft, character, {"right": patch.right_hand_item_id, "left": patch.left_hand_item_id})
    return answer_with(draft, character.id)


def _require_exit(draft: Draft, origin_id: str | None, goal: Place) -> None:
    origin = draft.world.find(Place, origin_id)
    if origin and origin.exit_ids is not None and goal.id not in origin.exit_ids and not draft.authoring:
        raise Conflict("no_exit", f"There is no way from {origin.name} to {goal.name}.", place_id=goal.id)


def _set_hands(draft: Draft, character: Character, wishes: dict[Hand, Any]) -> None:
    if wishes["right"] and wishes["right"] == wishes["left"]:
        raise Invalid("left_hand_item_id", "One item cannot be in both hands.")
    for hand, wish in wishes.items():
        held = in_hand(draft.world, character.id, hand)
        # An item that is only changing hands has no need of room in the bag.
        if wish is None and held is not None and held.id not in wishes.values():
            carry_out(draft, held, on_character("character_bag", character.id), character)
    # The hand that is free goes first, as what it takes may free the other.
    for hand in sorted(wishes, key=lambda hand: in_hand(draft.world, character.id, hand) is not None):
        held = in_hand(draft.world, character.id, hand)
        if wishes[hand] and (held is None or held.id != wishes[hand]):
            goal = on_character("character_hand", character.id, hand=hand)
            item = draft.need(Item, wishes[hand])
            require_may_author(draft, draft.world.find(Character, outermost(draft.world, item.holder).id))
            carry_out(draft, item, goal, character)


@command("DELETE", "/characters/{character_id}", scopes=("write",))
def delete_character(draft: Draft, request: CharacterDeletion) -> Deleted:
    """Deletes a character. What it carried spills into its place or is deleted; its sheet stays."""
    character = draft.need(Character, request.character_id)
    require_may_author(draft, character)
    name = name_of(draft.world, character)
    for settle in CHARACTER.before_deletion:
        settle(draft, character)
    empty(draft, character.id, name, request.contents, spill_to=spot_of(draft.world, character))
    draft.delete(character)
    draft.emit(character_deleted(character, name))
    return Deleted(character.id)
