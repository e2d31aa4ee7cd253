"""What a character can lay hands on. These vetoes do not bind the GM."""

from worlds.characters.entities import Character, name_of, sight_through
from worlds.core.errors import Conflict, Forbidden, NotFound
from worlds.core.reader import Reader
from worlds.core.state import World
from worlds.items.entities import Item, notices
from worlds.items.holders import Holder
from worlds.items.room import require_container
from worlds.places.entities import Place


def require_seen(reader: Reader, holder: Holder) -> None:
    """404 unless the holder exists in this world and the caller sees it. All know that there is a vault."""
    if holder.type != "world":
        reader.need(
            Place if holder.type == "place" else Item if holder.type == "item" else Character, holder.id
        )
    elif holder.id != reader.world.id:
        raise NotFound


def can_take(state: World, character: Character, item: Item) -> bool:
    sight = state.sights.get(character.id)
    if sight is None:
        sight = state.sights[character.id] = sight_through(
            state, None, (state.follow(Character, character.id),)
        )
    return notices(state, sight, item)


def can_put(state: World, character: Character, to: Holder) -> bool:
    place_id = character.current_place_id
    if to.type == "item":
        return can_take(state, character, state.follow(Item, to.id))
    if to.type == "character_hand" and to.id != character.id:
        return place_id is not None and state.follow(Character, to.id).current_place_id == place_id
    return to.id in (character.id, place_id)


def require_can_take(state: World, character: Character, item: Item) -> None:
    if not can_take(state, character, item):
        raise Forbidden(f"{item.name} is out of {name_of(state, character)}'s reach.")


def require_within_reach(state: World, character: Character, item: Item, to: Holder) -> None:
    require_can_take(state, character, item)
    if not can_put(state, character, to):
        raise Forbidden(
            f"{name_of(state, character)} can put things on their own person, in their place, "
            "in an open container in sight, or in a free hand of someone in the same place."
        )
    if item.fixed:
        raise Conflict("item_fixed", f"{item.name} cannot be moved.", item_id=item.id)
    if to.type == "item":
        target = state.follow(Item, to.id)
        if not require_container(target).is_open:
            raise Conflict("container_closed", f"{target.name} is closed.", item_id=target.id)
