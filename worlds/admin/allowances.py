"""What an agent may cost its NPCs in an hour. One rule counts it from the changes of every event."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from msgspec import Struct, structs

from worlds.admin.agents import WITH_ALLOWANCE, Agent, npcs_of
from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Kind
from worlds.core.errors import Conflict
from worlds.core.events import Event
from worlds.core.hooks import hook
from worlds.core.pacing import counted, paced
from worlds.core.seats import seat_of
from worlds.core.state import Past, State
from worlds.economy.listings import AWAITED_BY, LISTED_BY, Trade
from worlds.economy.offers.entities import Offer, OfferSide, offers_of
from worlds.economy.shops.deals import DealMade
from worlds.economy.wallet import wallet_of
from worlds.table.entities.characters import Character
from worlds.table.entities.items import Item, inside
from worlds.table.entities.shops import SOLD_AT, Shop, shop_of

HOUR = timedelta(hours=1)
SPELL = timedelta(minutes=1)
Changes = Mapping[str, Change[Any]]


class Amount(NamedTuple):
    money: int = 0
    items: int = 0

    def plus(self, other: "Amount") -> "Amount":
        return Amount(self.money + other.money, self.items + other.items)

    def minus(self, other: "Amount") -> "Amount":
        return Amount(self.money - other.money, self.items - other.items)

    def at_least_nothing(self) -> "Amount":
        return Amount(max(0, self.money), max(0, self.items))


NOTHING = Amount()


class Spell(Struct, frozen=True, array_like=True):
    """Up to a minute of losses and gains. Its gains lapse with its start and its losses with its end."""

    start: datetime
    end: datetime
    money_lost: int = 0
    items_lost: int = 0
    money_gained: int = 0
    items_gained: int = 0


class Spending(Entity, frozen=True, kw_only=True):
    """An agent's last hour. It is no part of the game, so no rollback gives an allowance back."""

    spells: tuple[Spell, ...] = ()


SPENDING = Kind("spending", Spending, lambda state, sight, spending: None, game=False, archived=False)


def _spending_id(agent_id: str) -> str:
    return f"{agent_id}-spending"


def _spells(state: State, agent: Agent, now: datetime) -> list[Spell]:
    spending = state.find(Spending, _spending_id(agent.id))
    return [spell for spell in spending.spells if spell.end > now - HOUR] if spending else []


def _lost_in_the_last_hour(state: State, agent: Agent, now: datetime) -> Amount:
    lost = NOTHING
    for spell in _spells(state, agent, now):
        lost = lost.plus(Amount(spell.money_lost, spell.items_lost))
        if spell.start > now - HOUR:
            lost = lost.minus(Amount(spell.money_gained, spell.items_gained))
    return lost


def left_of(state: State, agent: Agent, now: datetime, *, promised_too: bool = True) -> dict[str, int]:
    """Of each bounded part of the allowance. It is negative where the allowance is overdrawn."""
    used = _lost_in_the_last_hour(state, agent, now)
    if promised_too:
        used = used.plus(_promised(state, {npc.id for npc in npcs_of(state, agent)}))
    bounds = structs.asdict(agent.allowance) if agent.allowance else {}
    return {part: most - getattr(used, part) for part, most in bounds.items() if most is not None}


@hook
def keep_within_allowances(draft: Draft, event: Event, changes: Changes) -> None:
    """Counts what the event costs each agent's NPCs, and refuses it if the agent's doing goes too far.

    What a GM gives or takes is not counted, unless the GM only completes a bargain.
    """
    world = draft.world
    if not (agents := world.lookup(WITH_ALLOWANCE, True)) or draft.rewound_to:
        return
    deal = event if isinstance(event, DealMade) else None
    is_bargain = deal is not None or any(map(_completes_a_bargain, paced(changes.values())))
    seat = seat_of(world, draft.actor.id)
    if not is_bargain and (seat is None or seat.is_gm):
        return
    past = Past(world, dict(changes))
    concerned = set(_concerned(past, world, changes)) | ({deal.character_id} if deal else set())
    opens_a_discount = any(map(_raises_a_discount, paced(changes.values())))
    for agent in list(agents):
        if not (npc_ids := {each for each in agent.character_ids if each in concerned}):
            continue
        is_own, builds = agent.id == draft.actor.id, "write" in agent.scopes
        lost = _held(past, npc_ids, with_stock=builds).minus(_held(world, npc_ids, with_stock=builds))
        if deal and deal.character_id in npc_ids:
            # Trade on the GM's terms is no loss and no gain. An agent that builds could have set the terms.
            on_the_gms_terms = not builds and deal.customer_id not in npc_ids
            lost = (NOTHING if on_the_gms_terms else lost).plus(Amount(money=deal.waived))
        _note(draft, agent, lost)
        if is_own:
            all_ids = set(agent.character_ids)
            risked = lost.plus(_promised(world, all_ids)).minus(_promised(past, all_ids))
            _require_within(draft, agent, Amount(*map(max, lost, risked)), opens_a_discount)
        elif is_bargain:
            _require_affordable(draft, agent, lost, deal)


def _require_within(draft: Draft, agent: Agent, cost: Amount, opens_a_discount: bool) -> None:
    for part, left in left_of(draft.world, agent, draft.now).items():
        # A discount costs nothing yet, but with no money left it would only stop the customer from buying.
        if (getattr(cost, part) > 0 and left < 0) or (opens_a_discount and part == "money" and left <= 0):
            message = f"That is beyond this agent's allowance of {part} for one hour."
            raise Conflict("allowance_exceeded", message, part=part, left=max(0, left + getattr(cost, part)))


def _require_affordable(draft: Draft, agent: Agent, cost: Amount, deal: DealMade | None) -> None:
    """The other party to a bargain learns no figure."""
    for part, left in left_of(draft.world, agent, draft.now, promised_too=False).items():
        if getattr(cost, part) > 0 and left < 0:
            message = "That is more than the GM lets this NPC part with in one hour."
            advice = " Buy less, or ask for the usual price." if deal and deal.waived else ""
            raise Conflict("allowance_exceeded", message + advice, part=part)


def _completes_a_bargain(change: Change[Any]) -> bool:
    after = change.after
    return isinstance(after, Trade | Offer) and after.status.lower() == "completed"


def _raises_a_discount(change: Change[Any]) -> bool:
    before, after = change.before, change.after
    if not (isinstance(before, Shop) and isinstance(after, Shop)):
        return False
    return any(after.discounts[key] > before.discounts.get(key, 0) for key in after.haggled)


def _concerned(past: State, world: State, changes: Changes) -> Iterator[str | None]:
    for change in paced(changes.values()):
        for state, entity in ((past, change.before), (world, change.after)):
            if isinstance(entity, Offer):
                yield from (side.character_id for side in entity.sides)
            elif entity and change.kind.concerns:
                yield from change.kind.concerns(state, entity)


def _worth(item: Item, quantity: int) -> Amount:
    return Amount(money=item.money) if item.money else Amount(items=quantity)


def _contents(state: State, holder_id: str) -> Amount:
    total = NOTHING
    for item in counted(inside(state, holder_id)):
        total = total.plus(_worth(item, item.quantity))
    return total


def _held(state: State, npc_ids: set[str], *, with_stock: bool) -> Amount:
    """A character that is deleted has lost everything."""
    total = NOTHING
    for npc in filter(None, (state.find(Character, each) for each in npc_ids)):
        wallet = wallet_of(state, npc)
        total = total.plus(Amount(money=wallet.balance + wallet.held_amount)).plus(_contents(state, npc.id))
        if with_stock and (shop := shop_of(state, npc.id)):
            wares = state.lookup(SOLD_AT, shop.id)
            total = total.plus(Amount(items=sum(ware.in_stock or 0 for ware in wares if not ware.item_id)))
    return total


def _promised(state: State, npc_ids: set[str]) -> Amount:
    """What others can take with no further word from the NPCs: listings, offers and pending purchases."""
    total = NOTHING
    for npc_id in npc_ids:
        listed = sum(listing.item.quantity for listing in state.lookup(LISTED_BY, npc_id))
        total = total.plus(Amount(sum(trade.price for trade in state.lookup(AWAITED_BY, npc_id)), listed))
        for offer in offers_of(state, npc_id):
            own, other = sorted(offer.sides, key=lambda side: side.character_id != npc_id)
            if other.character_id not in npc_ids and npc_id in offer.acceptor_ids:
                total = total.plus(_offered(state, own).minus(_offered(state, other)).at_least_nothing())
    return total


def _offered(state: State, side: OfferSide) -> Amount:
    total = Amount(money=side.money)
    for each in side.items:
        total = total.plus(Amount(items=each.quantity)).plus(_contents(state, each.item_id))
    return total


def _note(draft: Draft, agent: Agent, cost: Amount) -> None:
    if cost == NOTHING:
        return
    now, lost, gained = draft.now, cost.at_least_nothing(), NOTHING.minus(cost).at_least_nothing()
    spells = _spells(draft.world, agent, now)
    last = spells.pop() if spells and now - spells[-1].start < SPELL else Spell(now, now)
    lost = lost.plus(Amount(last.money_lost, last.items_lost))
    gained = gained.plus(Amount(last.money_gained, last.items_gained))
    spells.append(Spell(last.start, now, *lost, *gained))
    draft.put(Spending(id=_spending_id(agent.id), created_at=agent.created_at, spells=tuple(spells)))


@hook
def spending_goes_with_the_allowance(draft: Draft, change: Change[Agent]) -> None:
    if not (change.after and change.after.allowance) and (
        spending := draft.world.get(_spending_id(change.id))
    ):
        draft.delete(spending)
