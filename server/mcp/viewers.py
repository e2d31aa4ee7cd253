"""What an agent or one of its NPCs sees, in the short forms that tools answer with."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from server.mcp.naming import choose
from server.mcp.toolbox import AsNpc, Json
from worlds.core.entities import E, Kind
from worlds.core.errors import Refusal
from worlds.core.paging import position
from worlds.core.reader import Reader
from worlds.core.sight import Sight, sees
from worlds.core.state import State
from worlds.economy.listings import LISTING, Listing, view_listing
from worlds.table.entities.characters import CHARACTER, Character, name_of, own_characters, sight_through
from worlds.table.entities.holders import Holder
from worlds.table.entities.items import ITEM, Item, outermost
from worlds.table.entities.places import PLACE, Place

T = TypeVar("T")
MOST_LISTED = 50
SUMMARY_LENGTH = 200
_ON_A_CHARACTER = {"character_outfit": "worn", "character_bag": "bag"}


def brief(**fields: Any) -> Json:
    """Leaves out what is absent or empty."""
    return {name: value for name, value in fields.items() if value or type(value) is int}


def clipped(text: str | None) -> str | None:
    return text if text is None or len(text) <= SUMMARY_LENGTH else text[:SUMMARY_LENGTH] + "…"


def listed(name: str, things: Sequence[T], label: Callable[[T], Json]) -> Json:
    """The first of a list, and how many more there are, if any."""
    more = {f"more_{name}": len(things) - MOST_LISTED} if len(things) > MOST_LISTED else {}
    return {name: [label(thing) for thing in things[:MOST_LISTED]], **more}


def place_label(place: Place) -> Json:
    return {"id": place.id, "name": place.name}


def where(holder: Holder) -> Json:
    if holder.type == "item":
        return {"where": "container", "container_id": holder.id}
    if holder.type == "escrow":
        return {"where": "for sale" if holder.section == "trade" else "reserved"}
    spot = f"{holder.hand} hand" if holder.hand else _ON_A_CHARACTER.get(holder.type, holder.type)
    return brief(where=spot, slot=holder.slot if holder.type == "character_outfit" else None)


def item_label(item: Item) -> Json:
    box = item.container
    return brief(
        id=item.id,
        name=item.name,
        quantity=item.quantity if item.quantity > 1 else None,
        quality_level=item.quality_level,
        **where(item.holder),
        lid=box and ("open" if box.is_open else "locked" if box.locked else "closed"),
        fixed=item.fixed,
        description=clipped(item.description),
    )


class Viewer:
    """All that a tool names or lists comes from `seen`, so it is within one sight. Use it at once."""

    def __init__(self, world: State, sight: Sight) -> None:
        self.world = world
        self.sight = sight

    def seen(self, kind: Kind[E]) -> list[E]:
        world, sight = self.world, self.sight
        nearby = world.all(kind) if sight.sees_all or kind.nearby is None else kind.nearby(world, sight)
        return sorted((entity for entity in nearby if sees(world, sight, entity)), key=position)

    def person_label(self, character: Character) -> Json:
        return {"id": character.id, "name": name_of(self.world, character), "type": character.type}

    def listing_label(self, listing: Listing) -> Json:
        ware, seller = listing.item, view_listing(self.world, self.sight, listing).seller_name
        return brief(
            id=listing.id,
            name=ware.name,
            quantity=ware.quantity,
            quality_level=ware.quality_level,
            price=listing.price,
            seller=seller,
        )

    def for_sale(self) -> list[Listing]:
        return [listing for listing in self.seen(LISTING) if listing.status == "ACTIVE"]

    def item(self, wanted: str, *preferences: Callable[[Item], bool], field: str = "item") -> Item:
        def is_free(item: Item) -> bool:
            return outermost(self.world, item.holder).type != "escrow"

        return choose(field, wanted, self.seen(ITEM), item_label, is_free, *preferences)

    def place(self, wanted: str) -> Place:
        return choose("place", wanted, self.seen(PLACE), place_label)


class Npc(Viewer):
    """Sees what this one character sees, however much more the agent's other NPCs or scopes show it."""

    def __init__(self, world: State, character: Character) -> None:
        super().__init__(world, sight_through(world, None, [character]))
        self.character = character
        self.id = character.id

    @classmethod
    def asked_for(cls, reader: Reader, request: AsNpc) -> "Npc":
        world, sight = reader.world, reader.seat.sight
        own, label = own_characters(world, sight), Viewer(world, sight).person_label
        if not own:
            raise Refusal(403, "no_npc", "This agent plays no NPC.")
        if request.npc is not None:
            return cls(world, choose("npc", request.npc, own, label))
        if len(own) > 1:
            message = "You play several NPCs. Say which, with npc."
            raise Refusal(422, "ambiguous_name", message, field="npc", choices=[*map(label, own)])
        return cls(world, own[0])

    def afresh(self) -> "Npc":
        """The same NPC after it may have moved."""
        return Npc(self.world, self.world.follow(Character, self.id))

    def carries(self, item: Item) -> bool:
        return outermost(self.world, item.holder).id == self.id

    def company(self) -> list[Character]:
        return [character for character in self.seen(CHARACTER) if character.id != self.id]

    def person(self, wanted: str) -> Character:
        return choose("to", wanted, self.company(), self.person_label)

    def place_id(self) -> str:
        if self.character.current_place_id is None:
            raise Refusal(403, "forbidden", "You stand in no place. `go` to one first.")
        return self.character.current_place_id

    def surroundings(self) -> Json:
        place = self.world.find(Place, self.character.current_place_id)
        about = place and place_label(place) | brief(
            description=place.description, attributes=place.attributes
        )
        return {
            "place": about,
            **listed("people", self.company(), self.person_label),
            **listed("in_sight", [item for item in self.seen(ITEM) if not self.carries(item)], item_label),
        }
