"""Characters and sheets. A sheet holds what is written about someone; a character puts it in a place."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, Literal

from msgspec import UNSET, Struct, UnsetType

from worlds.core.entities import Change, Entity, Index, Kind
from worlds.core.hooks import hook
from worlds.core.sight import Sight, present
from worlds.core.state import State

CharacterType = Literal["PC", "NPC"]


class Sheet(Entity, frozen=True, kw_only=True):
    name: str
    is_template: bool = False
    template_source_id: str | None = None
    attributes: dict[str, Any] = {}
    capacities: list[dict[str, Any]] = []
    vision: int = 5
    bag_slots: int = 40
    purse: int = 0
    """The money that can be spent, in the smallest coin."""
    stamps: int = 0
    avatar_url: str | None = None
    gm_notes: str | None = None
    carry_limit: float | None = None
    loot_table_id: str | None = None
    """Of a template: rolled for each character that is made from it."""


class Character(Entity, frozen=True, kw_only=True):
    sheet_id: str
    type: CharacterType
    user_id: str | None = None
    current_place_id: str | None = None
    brief: str | None = None
    """Who an NPC is and what it wants, for the agents that play it."""


class SheetView(Struct, omit_defaults=True):
    id: str
    world_id: str
    name: str
    is_template: bool
    attributes: dict[str, Any]
    capacities: list[dict[str, Any]]
    vision: int
    bag_slots: int
    purse: int
    purse_gold: int
    purse_silver: int
    purse_copper: int
    stamps: int
    avatar_url: str | None
    created_at: datetime
    template_source_id: str | UnsetType | None = UNSET
    gm_notes: str | UnsetType | None = UNSET
    carry_limit: float | None = None
    loot_table_id: str | UnsetType = UNSET


class CharacterView(Struct):
    """Only the GM and its own player get `sheet_id` and, outside snapshots, the hands.

    Only GMs and an NPC's agents get its `brief`.
    """

    id: str
    world_id: str
    name: str
    avatar_url: str | None
    type: CharacterType
    user_id: str | None
    current_place_id: str | None
    created_at: datetime
    sheet_id: str | UnsetType = UNSET
    right_hand_item_id: str | UnsetType | None = UNSET
    left_hand_item_id: str | UnsetType | None = UNSET
    brief: str | UnsetType = UNSET


def sheet_of(state: State, character: Character) -> Sheet:
    return state.follow(Sheet, character.sheet_id)


def name_of(state: State, character: Character) -> str:
    return sheet_of(state, character).name


def are_together(one: Character, other: Character) -> bool:
    """Two who are in no place are not."""
    return one.current_place_id is not None and one.current_place_id == other.current_place_id


def served_by(state: State, sheet_id: str) -> Character | None:
    return next(iter(state.lookup(USING_SHEET, sheet_id)), None)


def own_characters(state: State, sight: Sight) -> list[Character]:
    return [state.follow(Character, character_id) for character_id in sorted(sight.character_ids)]


def coins_of(purse: int) -> dict[str, int]:
    """A purse read as the fewest gold, silver and copper coins."""
    return {"purse_gold": purse // 100, "purse_silver": purse // 10 % 10, "purse_copper": purse % 10}


def view_sheet(state: State, sight: Sight, sheet: Sheet) -> SheetView | None:
    if sight.sees_all or ((character := served_by(state, sheet.id)) and sight.controls(character.id)):
        table_id = sheet.loot_table_id if sight.sees_all else None
        return present(SheetView, sheet, sight, loot_table_id=table_id or UNSET, **coins_of(sheet.purse))
    return None


def sees_character(state: State, sight: Sight, character: Character) -> bool:
    return sight.sees_all or sight.stands_in(character.current_place_id) or sight.controls(character.id)


def reads_mind(sight: Sight, character: Character) -> bool:
    """The one rule for a brief and memories: GMs and the NPC's agents, but no player who is lent the NPC."""
    return sight.is_gm or (
        sight.controls(character.id) and not (character.user_id and sight.is_caller(character.user_id))
    )


def view_character(state: State, sight: Sight, character: Character) -> CharacterView | None:
    if not sees_character(state, sight, character):
        return None
    sheet = sheet_of(state, character)
    sheet_id = sheet.id if sight.sees_all or sight.controls(character.id) else UNSET
    brief = character.brief if character.brief and reads_mind(sight, character) else UNSET
    return present(
        CharacterView,
        character,
        sight,
        name=sheet.name,
        avatar_url=sheet.avatar_url,
        sheet_id=sheet_id,
        brief=brief,
    )


def _characters_nearby(state: State, sight: Sight) -> Iterable[Character]:
    for place_id in sight.thresholds:
        yield from state.lookup(STANDING_IN, place_id)
    yield from (own for own in own_characters(state, sight) if own.current_place_id is None)


SHEET: Kind[Sheet] = Kind(
    "sheet",
    Sheet,
    view_sheet,
    listed_as="sheets",
    nearby=lambda state, sight: [sheet_of(state, own) for own in own_characters(state, sight)],
    concerns=lambda state, sheet: [character.id for character in state.lookup(USING_SHEET, sheet.id)],
)
CHARACTER: Kind[Character] = Kind(
    "character",
    Character,
    view_character,
    listed_as="characters",
    nearby=_characters_nearby,
    sees=sees_character,
    concerns=lambda state, character: (character.id,),
)
STANDING_IN: Index[Character] = Index(CHARACTER, lambda character: character.current_place_id)
PLAYED_BY: Index[Character] = Index(CHARACTER, lambda character: character.user_id)
USING_SHEET: Index[Character] = Index(CHARACTER, lambda character: character.sheet_id)


@hook
def a_character_shows_its_sheets_name(state: State, change: Change[Sheet]) -> Iterable[str]:
    return [character.id for character in state.lookup(USING_SHEET, change.id)]


def character_with_new_vision(state: State, change: Change[Sheet]) -> Character | None:
    if change.before and change.after and change.before.vision != change.after.vision:
        return served_by(state, change.id)
    return None


def sight_through(
    state: State, caller_id: str | None, characters: Iterable[Character], **rights: bool
) -> Sight:
    """The union of what some characters see."""
    character_ids = set()
    thresholds: dict[str, int] = {}
    for character in characters:
        character_ids.add(character.id)
        if (place_id := character.current_place_id) is not None:
            vision = sheet_of(state, character).vision
            thresholds[place_id] = min(vision, thresholds.get(place_id, vision))
    return Sight(caller_id, frozenset(character_ids), thresholds, **rights)
