"""Where an item is."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from worlds.core.errors import Invalid
from worlds.core.inputs import Id, Input, Name
from worlds.core.state import State
from worlds.table.entities.characters import Character

Hand = Literal["left", "right"]
Section = Literal["factory", "trade"]
HolderType = Literal[
    "world", "place", "item", "character_hand", "character_outfit", "character_bag", "escrow", "group"
]
BagSlot = Annotated[int, Meta(ge=0, le=10**9)]


class Holder(Struct, frozen=True, omit_defaults=True, gc=False):
    """For a character, or its escrow, `character_id` repeats `id`. A `group` holds things in its stash."""

    type: HolderType
    id: str
    character_id: str | None = None
    hand: Hand | None = None
    slot: int | str | None = None
    section: Section | None = None


def vault(state: State) -> Holder:
    return Holder("world", state.id)


def on_character(
    holder_type: HolderType, character_id: str, *, hand: Hand | None = None, slot: int | str | None = None
) -> Holder:
    return Holder(holder_type, character_id, character_id, hand, slot)


def escrow(character_id: str, section: Section) -> Holder:
    return Holder("escrow", character_id, character_id, section=section)


def spot_of(state: State, character: Character) -> Holder:
    """Where a character's things fall: its place, or the vault if it stands in none."""
    return Holder("place", character.current_place_id) if character.current_place_id else vault(state)


class HolderInput(Input, kw_only=True):
    """A holder in a request. A character is named by `id` or `character_id`; the vault needs neither."""

    type: HolderType
    id: Id | None = None
    character_id: Id | None = None
    hand: Hand | None = None
    slot: BagSlot | Name | None = None
    section: Section | None = None

    def read(self, state: State, field: str) -> Holder:
        """Refuses parts that do not go together, naming them under `field`."""
        kind = self.type
        is_character = kind not in ("world", "place", "item", "group")
        holder_id = self.id or self.character_id or (state.id if kind == "world" else None)
        if holder_id is None:
            raise Invalid(f"{field}.id", f"A holder of type {kind} needs an id.")
        if self.character_id is not None and (not is_character or self.character_id != holder_id):
            raise Invalid(f"{field}.character_id", "character_id can only repeat the id of a character.")
        if self.hand is not None and kind != "character_hand":
            raise Invalid(f"{field}.hand", "Only a character_hand has a hand.")
        if self.slot is not None and kind != (
            "character_bag" if type(self.slot) is int else "character_outfit"
        ):
            raise Invalid(
                f"{field}.slot", "A bag's slots are numbers, an outfit's are names; nothing else has any."
            )
        if self.section is not None and kind != "escrow":
            raise Invalid(f"{field}.section", "Only escrow has a section.")
        return Holder(
            kind, holder_id, holder_id if is_character else None, self.hand, self.slot, self.section
        )

    def read_destination(self, state: State, field: str) -> Holder:
        if self.type == "escrow":
            raise Invalid(f"{field}.type", "Only a reservation or a listing puts an item in escrow.")
        return self.read(state, field)


def same_slot(one: int | str | None, other: int | str | None) -> bool:
    """The names of an outfit's slots match in any case."""
    if isinstance(one, str) and isinstance(other, str):
        return one.casefold() == other.casefold()
    return one == other


def is_at(holder: Holder, claim: Holder) -> bool:
    """Whether `claim` describes `holder`. Parts that it leaves out are not compared."""
    return (
        holder.id == claim.id
        and holder.type == claim.type
        and claim.hand in (None, holder.hand)
        and (claim.slot is None or same_slot(claim.slot, holder.slot))
        and claim.section in (None, holder.section)
    )
