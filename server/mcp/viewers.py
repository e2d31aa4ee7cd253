"""What an agent or one of its NPCs sees, in the short forms that tools answer with.

This is the only module of the tools that touches entities, and it hands out nothing but their views. Whatever
a view withholds therefore cannot reach a tool. `tests/server/mcp/test_views_only.py` holds the tools to that.
"""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import partial
from typing import Any, TypeVar

from msgspec import UnsetType

from server.api.call import Call
from server.mcp.naming import choose, mentions
from server.mcp.toolbox import AsNpc, Json
from server.storage.records import Records
from worlds.admin.agents import Agent
from worlds.admin.allowances import left_of
from worlds.arena.entities import MATCH, MatchView, match_of
from worlds.chat.chats import CHAT, ChatView
from worlds.chat.messages import MESSAGE, Message, MessageView
from worlds.core.entities import Entity, Kind
from worlds.core.errors import NotFound, Refusal
from worlds.core.pacing import counted, paced_sorted, spend
from worlds.core.paging import Paging, position
from worlds.core.reader import Reader
from worlds.core.sight import Sight, V, candidates, in_sight, view_of
from worlds.economy.listings import LISTING, ListingView
from worlds.economy.offers.entities import OFFER, OfferView
from worlds.table.entities.characters import (
    CHARACTER,
    Character,
    CharacterView,
    SheetView,
    own_characters,
    sight_through,
)
from worlds.table.entities.definitions import ITEM_DEFINITION, ItemDefinitionView, find_definition
from worlds.table.entities.groups import GROUP, GroupView
from worlds.table.entities.holders import Holder
from worlds.table.entities.items import ITEM, ItemView, inside, outermost
from worlds.table.entities.loot_tables import LOOT_TABLE, LootTableView
from worlds.table.entities.places import PLACE, PlaceView
from worlds.table.entities.shops import SHOP, ShopView
from worlds.table.memories import REMEMBERED_BY, MemoryView

T = TypeVar("T")
MOST_LISTED = 50
SUMMARY_LENGTH = 200
_ON_A_CHARACTER = {"character_outfit": "worn", "character_bag": "bag"}


def brief(**fields: Any) -> Json:
    """Leaves out what is absent or empty."""
    return {name: value for name, value in fields.items() if value or type(value) is int}


def clipped(text: str | UnsetType | None) -> str | None:
    if not isinstance(text, str):
        return None
    return text if len(text) <= SUMMARY_LENGTH else text[:SUMMARY_LENGTH] + "…"


def listed(name: str, things: Sequence[T], label: Callable[[T], Json], offset: int = 0) -> Json:
    """A page of a list, and how many more come after it, if any."""
    end = offset + MOST_LISTED
    more = {f"more_{name}": len(things) - end} if len(things) > end else {}
    return {name: [label(thing) for thing in things[offset:end]], **more}


def place_label(place: PlaceView) -> Json:
    return {"id": place.id, "name": place.name}


def where(holder: Holder) -> Json:
    if holder.type == "item":
        return {"where": "container", "container_id": holder.id}
    if holder.type == "group":
        return {"where": "stash", "group_id": holder.id}
    if holder.type == "escrow":
        return {"where": "for sale" if holder.section == "trade" else "reserved"}
    spot = f"{holder.hand} hand" if holder.hand else _ON_A_CHARACTER.get(holder.type, holder.type)
    return brief(where=spot, slot=holder.slot if holder.type == "character_outfit" else None)


def item_label(item: ItemView) -> Json:
    box = item.container
    return brief(
        id=item.id,
        name=item.name,
        quantity=item.quantity if item.quantity > 1 else None,
        money=item.money,
        quality_level=item.quality_level,
        **where(item.holder),
        lid=box and ("open" if box.is_open else "locked" if box.locked else "closed"),
        body=box and box.is_body,
        fixed=item.fixed,
        description=clipped(item.description),
    )


def person_label(character: CharacterView) -> Json:
    return {"id": character.id, "name": character.name, "type": character.type}


def listing_label(listing: ListingView) -> Json:
    ware = listing.item
    return brief(
        id=listing.id,
        name=ware.name,
        quantity=ware.quantity,
        quality_level=ware.quality_level,
        price=listing.price,
        seller=listing.seller_name,
    )


class Viewer:
    """Everything that it returns is a view from one sight: the caller's, unless another is given.

    The sight is fixed when it is made, so use it at once.
    """

    def __init__(self, reader: Reader, sight: Sight | None = None) -> None:
        self._reader = reader
        self._world = reader.world
        self._sight = sight or reader.sight

    def _show(self, entity: Entity | None) -> Any:
        return view_of(self._world, self._sight, entity)

    def _all(self, kind: Kind[Any]) -> list[Any]:
        seen = paced_sorted(in_sight(self._world, self._sight, kind), key=lambda pair: position(pair[0]))
        return [view for _, view in seen]

    def find(self, view_type: type[V], entity_id: str | None) -> V | None:
        view = self._show(self._reader.get(entity_id)) if entity_id else None
        return view if isinstance(view, view_type) else None

    def view(self, view_type: type[V], entity_id: str) -> V:
        if (view := self.find(view_type, entity_id)) is None:
            raise NotFound
        return view

    def places(self) -> list[PlaceView]:
        return self._all(PLACE)

    def characters(self) -> list[CharacterView]:
        return self._all(CHARACTER)

    def stashes(self) -> list[GroupView]:
        return [group for group in self._all(GROUP) if group.stash != "none"]

    def items(self) -> list[ItemView]:
        return self._all(ITEM)

    def containers(self) -> list[ItemView]:
        boxes = (item for item in counted(candidates(self._world, self._sight, ITEM)) if item.container)
        views = map(self._show, paced_sorted(boxes, key=position))
        return [view for view in views if view and view.container]

    def items_inside(self, holder_id: str) -> list[ItemView]:
        """At any depth, each container before its contents."""
        return [view for item in inside(self._world, holder_id) if (view := self._show(item))]

    def chats(self) -> list[ChatView]:
        return self._all(CHAT)

    def catalogue(self) -> list[ItemDefinitionView]:
        return self._all(ITEM_DEFINITION)

    def definition(self, item_key: str) -> ItemDefinitionView | None:
        view: ItemDefinitionView | None = self._show(find_definition(self._world, item_key))
        return view

    def loot_tables(self) -> list[LootTableView]:
        return self._all(LOOT_TABLE)

    def shops(self) -> list[ShopView]:
        return self._all(SHOP)

    def offers(self) -> list[OfferView]:
        return self._all(OFFER)

    def carrier(self, item: ItemView) -> CharacterView | None:
        return self.find(CharacterView, outermost(self._world, item.holder).character_id)

    def for_sale(self) -> list[ListingView]:
        return [listing for listing in self._all(LISTING) if listing.status == "ACTIVE"]

    def names(self, entity_ids: Iterable[str]) -> dict[str, str]:
        """Leaves out what is out of sight or has no name."""
        views = (self._show(self._reader.get(each)) for each in entity_ids)
        return {view.id: view.name for view in views if hasattr(view, "name")}

    def item(self, wanted: str, *preferences: Callable[[ItemView], bool], field: str = "item") -> ItemView:
        def is_free(item: ItemView) -> bool:
            return outermost(self._world, item.holder).type != "escrow"

        by_id = self.find(ItemView, wanted)
        return by_id or choose(field, wanted, self.items(), item_label, is_free, *preferences)

    def place(self, wanted: str, field: str = "place") -> PlaceView:
        return choose(field, wanted, self.places(), place_label)

    def chat_line(self, message: MessageView) -> Json:
        chat = self.find(ChatView, message.chat_id)
        return {"from_gm": message.from_gm} | brief(
            channel=chat and chat.kind,
            speaker=message.author_name,
            actor_id=message.actor_id,
            content=message.content,
            roll=message.roll,
            gm_only=message.gm_only,
            deleted=message.deleted,
        )


class Npc(Viewer):
    """Sees what this one character sees, however much more the agent's other NPCs or scopes show it."""

    def __init__(self, reader: Reader, character_id: str) -> None:
        character = reader.world.follow(Character, character_id)
        super().__init__(reader, sight_through(reader.world, None, [character]))
        self.id = character_id
        self.character = self.view(CharacterView, character_id)
        self._sheet_id = character.sheet_id

    @classmethod
    def asked_for(cls, reader: Reader, request: AsNpc) -> "Npc":
        sight = reader.seat.sight
        agent = Viewer(reader, sight)
        own = [agent.view(CharacterView, each.id) for each in own_characters(reader.world, sight)]
        if not own:
            raise Refusal(403, "no_npc", "This agent plays no NPC.")
        if request.npc is not None:
            return cls(reader, choose("npc", request.npc, own, person_label).id)
        if len(own) > 1:
            message = "You play several NPCs. Say which, with npc."
            raise Refusal(422, "ambiguous_name", message, field="npc", choices=[*map(person_label, own)])
        return cls(reader, own[0].id)

    def afresh(self) -> "Npc":
        """The same NPC after it may have moved."""
        return Npc(self._reader, self.id)

    def sheet(self) -> SheetView:
        return self.view(SheetView, self._sheet_id)

    def carries(self, item: ItemView) -> bool:
        spend()
        return outermost(self._world, item.holder).id == self.id

    def company(self) -> list[CharacterView]:
        return [character for character in self.characters() if character.id != self.id]

    def person(self, wanted: str, field: str = "to") -> CharacterView:
        return choose(field, wanted, self.company(), person_label)

    def place_id(self) -> str:
        if self.character.current_place_id is None:
            raise Refusal(403, "forbidden", "You stand in no place. `go` to one first.")
        return self.character.current_place_id

    def destinations(self) -> list[PlaceView]:
        """The places that it may walk to."""
        here = self.find(PlaceView, self.character.current_place_id)
        exits = None if here is None or here.exits is None else set(here.exits)
        return [place for place in self.places() if place != here and (exits is None or place.id in exits)]

    def memories(self) -> list[MemoryView]:
        """Newest first."""
        notes = sorted(self._world.lookup(REMEMBERED_BY, self.id), key=position, reverse=True)
        return [view for note in notes if (view := self._show(note))]

    def allowance_left(self, now: datetime) -> Json:
        agent = self._world.find(Agent, self._reader.actor.id)
        return (
            {part: max(0, left) for part, left in left_of(self._world, agent, now).items()} if agent else {}
        )

    def surroundings(self, offset: int = 0) -> Json:
        keepers = {shop.character_id for shop in self.shops()}
        place = self.find(PlaceView, self.character.current_place_id)
        about = place and place_label(place) | brief(
            description=place.description, attributes=place.attributes
        )
        return {
            "place": about,
            **listed(
                "people",
                self.company(),
                lambda each: person_label(each) | brief(shop=each.id in keepers),
                offset,
            ),
            **listed(
                "in_sight", [item for item in self.items() if not self.carries(item)], item_label, offset
            ),
        }

    def about_the_world(self) -> Json:
        world = self._show(self._world.get(self._world.id))
        locks = [brief(scope=lock.scope, reason=lock.reason) for lock in world.locks]
        return {"coins": world.coins, "date": world.current_date, **brief(locks=locks)}

    def match(self) -> MatchView | None:
        """The unfinished match that it still stands in."""
        view: MatchView | None = self._show(match_of(self._world, self.id))
        return view

    async def latest_match(self, records: Records) -> MatchView | None:
        page = await records.page(MATCH, self._world.id, Paging(limit=1), self._show, newest_first=True)
        return next(iter(page.items), None)

    async def last_heard(self, records: Records, chat_id: str, count: int) -> list[tuple[datetime, Json]]:
        """Chat lines with their times, newest first, without those that were deleted."""

        def show(message: Message) -> tuple[datetime, Json] | None:
            view = self.as_heard(message)
            return (view.created_at, self.chat_line(view) | self.hearing(message)) if view else None

        return (await records.page(MESSAGE, chat_id, Paging(limit=count), show, newest_first=True)).items

    def hearing(self, message: Message) -> Json:
        """Empty for a message that did not reach this NPC, and for its own words."""
        view = self.as_heard(message)
        if view is None or message.actor_id == self.id:
            return {}
        chat = self.view(ChatView, view.chat_id)
        place = self.find(PlaceView, chat.place_id)
        heard = brief(heard_by=self.character.name, npc_id=self.id, place=place and place.name)
        if chat.kind == "dm" and len(chat.participants) == 2 and not (view.actor_id or view.from_gm):
            # A player who whispers as themselves can be answered only through their character.
            heard["reply_to"] = next(each for each in chat.participants if each != self.id)
        return heard | {"addressed": self._is_addressed(chat, message)}

    def _is_addressed(self, chat: ChatView, message: Message) -> bool:
        """A whisper, its name, or else words that name nobody else and answer it or have no other hearer."""
        if chat.kind == "dm":
            return True
        if message.roll or message.gm_only:
            return False
        if mentions(message.content, self.character.name):
            return True
        if chat.kind != "place" or message.author_agent_id:
            return False
        others = [each for each in message.hearer_ids if each not in (self.id, message.actor_id)]
        if message.actor_id is None and not message.from_gm:
            # A player who speaks as themselves is one of the hearers.
            company = (self.find(CharacterView, each) for each in others)
            own = {each.id for each in company if each and each.user_id == message.author_user_id}
            others = [each for each in others if each not in own]
        if message.answers_id != self.id:
            return not others
        return not any(mentions(message.content, name) for name in self.names(others).values())

    def as_heard(self, message: Message) -> MessageView | None:
        # Authors see their own secret rolls, but what the agent said as another NPC is not this one's.
        author_id = self._reader.actor.id if message.actor_id == self.id else None
        sight = Sight(author_id, self._sight.character_ids, self._sight.thresholds)
        view: MessageView | None = view_of(self._world, sight, message)
        return view if view and not view.deleted else None


async def hearings_of(call: Call, message_ids: Sequence[str]) -> dict[str, Json]:
    """By message: which of the agent's NPCs heard it, where, and whether it was meant for that NPC."""
    if not message_ids:
        return {}
    stored = await call.node.records.by_id(message_ids)
    return await call.read_in_slices(partial(_hearings, stored.values()))


def _hearings(stored: Iterable[Entity], reader: Reader) -> dict[str, Json]:
    npcs = [Npc(reader, each) for each in sorted(reader.sight.character_ids)]
    found = {}
    for message in stored:
        if isinstance(message, Message) and (
            heard := [each for npc in npcs if (each := npc.hearing(message))]
        ):
            found[message.id] = max(heard, key=lambda hearing: hearing["addressed"])
    return found


async def lines_heard(
    call: Call,
    npc_id: str,
    chat_ids: Sequence[str],
    depth: int,
    keep: Callable[[MessageView], bool] | None = None,
) -> list[Json]:
    """What an NPC heard among the last `depth` messages of each chat, oldest first."""
    lines: list[tuple[datetime, Json]] = []

    def take(messages: list[Message], reader: Reader) -> None:
        reader.need(Character, npc_id)
        npc = Npc(reader, npc_id)
        for message in messages:
            if (view := npc.as_heard(message)) and (keep is None or keep(view)):
                lines.append((view.created_at, npc.chat_line(view) | npc.hearing(message)))

    for chat_id in chat_ids:
        page = await call.node.records.page(
            MESSAGE, chat_id, Paging(limit=depth), lambda m: m, newest_first=True
        )
        await call.read_in_slices(partial(take, page.items))
    return [line for _, line in sorted(lines, key=lambda line: line[0])]
