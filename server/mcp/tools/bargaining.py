"""Trade face to face: offers and shops."""

from typing import Annotated, Literal

from msgspec import Meta

from server.mcp.naming import choose, counted_name
from server.mcp.toolbox import AsNpc, Json, named, run, tool, without_nulls
from server.mcp.viewers import Npc, brief, clipped, listed, person_label
from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.core.inputs import Money, Name, Seq
from worlds.core.reader import Reader
from worlds.economy.offers.entities import OfferedItemView, OfferSideView, OfferView
from worlds.economy.shops.browsing import ShopFront, Visit, WareView, get_shop
from worlds.economy.shops.keeping import Discount

Things = Annotated[list[Name], Meta(max_length=100)]
Goods = Annotated[Things, Meta(description='Such as ["Rope", "3 torches"].')]


class Offering(AsNpc, kw_only=True):
    to: Name
    items: Goods = []
    money: Money = 0
    ask_money: Money = 0


class Answering(AsNpc, kw_only=True):
    offer: Annotated[Name, named("Its id, or the other party")]
    answer: Literal["accept", "decline", "counter"]
    revision: Annotated[Seq, Meta(description="The one that you answer.")] | None = None
    items: Things = []
    money: Money = 0


class Dealing(AsNpc, kw_only=True):
    keeper: Name
    buy: Goods = []
    sell: Things = []
    total: Annotated[int, Meta(ge=-(2**53), le=2**53)] | None = None
    dry_run: bool = False


class Discounting(AsNpc, kw_only=True):
    to: Name
    percent: Discount


@tool("npc_control")
def offer(draft: Draft, request: Offering) -> Json:
    """Offers someone here your `items` and `money`, for their `ask_money`. They must accept it."""
    npc = Npc.asked_for(draft, request)
    terms = {
        "items": _portions(npc, request.items, "items"),
        "money": request.money,
        "ask_money": request.ask_money,
    }
    made = run(draft, "make_offer", to_character_id=npc.person(request.to).id, actor_id=npc.id, **terms)
    return {"seq": draft.world.seq, "offer": offer_label(npc, made)}


@tool("npc_control")
def answer_offer(draft: Draft, request: Answering) -> Json:
    """Accepts, declines or withdraws an offer, or counters with the `items` and `money` that you give."""
    npc = Npc.asked_for(draft, request)
    found = choose(
        "offer",
        request.offer,
        npc.offers(),
        lambda each: offer_label(npc, each) | {"name": _sides(npc, each)[1].name},
    )
    at = {"offer_id": found.id, "actor_id": npc.id}
    if request.answer != "counter" and (request.items or request.money):
        raise Invalid("answer", "items and money go with the answer counter.")
    if request.answer == "counter":
        side = {"items": _portions(npc, request.items, "items"), "money": request.money}
        answered = run(draft, "put_offer_side", **at, **side, revision=request.revision)
    elif request.answer == "decline":
        answered = run(draft, "decline_offer", **at)
    else:
        # Without a revision it is the first, so that no change made since can be accepted unseen.
        answered = run(draft, "accept_offer", revision=request.revision or 1, **at)
    return {"seq": draft.world.seq, "offer": offer_label(npc, answered), "purse": npc.sheet().purse}


@tool("npc_control")
def deal(draft: Draft, request: Dealing) -> Json:
    """Buys and sells at someone's shop. `total` is the price that you agree to. `dry_run` only asks."""
    npc = Npc.asked_for(draft, request)
    keeper = npc.person(request.keeper, "keeper")
    wares, cart = front_of(draft, npc, keeper.id).wares, []
    for text in request.buy:
        name, count = counted_name(text, (ware.name for ware in wares))
        ware = choose("buy", name, wares, _ware_label, lambda each: each.quantity != 0)
        cart.append({"ware_id": ware.id, "quantity": 1 if count is None else count})
    sold = _portions(npc, request.sell, "sell")
    terms = {"buy": cart, "sell": sold, "total": request.total, "dry_run": request.dry_run}
    made = run(draft, "make_deal", character_id=keeper.id, actor_id=npc.id, **terms)
    lines = [
        brief(side=each.side, name=each.name, quantity=each.quantity, price=each.price) for each in made.lines
    ]
    return brief(seq=made.seq, total=made.total, lines=lines, purse=npc.sheet().purse)


@tool("npc_control")
def discount(draft: Draft, request: Discounting) -> Json:
    """Gives a customer a discount at your shop, up to its `max_discount`. 0 takes it back."""
    npc = Npc.asked_for(draft, request)
    customer = npc.person(request.to)
    shop = run(draft, "give_discount", character_id=npc.id, customer_id=customer.id, percent=request.percent)
    return {
        "seq": draft.world.seq,
        "to": person_label(customer),
        "percent": shop.discounts.get(customer.id, 0),
    }


def _portions(npc: Npc, texts: list[str], field: str) -> list[Json]:
    names, portions = [item.name for item in npc.items()], []
    for text in texts:
        name, count = counted_name(text, names)
        item = npc.item(name, npc.carries, field=field)
        portions.append(without_nulls({"item_id": item.id, "quantity": count}))
    return portions


def _sides(npc: Npc, offer: OfferView) -> list[OfferSideView]:
    """The NPC's own first."""
    return sorted(offer.sides, key=lambda side: side.character_id != npc.id)


def offer_label(npc: Npc, offer: OfferView) -> Json:
    own, other = _sides(npc, offer)
    return {
        "id": offer.id,
        "with": other.name,
        "status": offer.status,
        "revision": offer.revision,
        "you_give": {"items": [*map(_offered_label, own.items)], "money": own.money},
        "you_get": {"items": [*map(_offered_label, other.items)], "money": other.money},
        "your_turn": offer.status == "open" and not own.accepted,
    }


def _offered_label(item: OfferedItemView) -> Json:
    contents = listed("contents", item.contents, _offered_label)
    if item.more_contents:
        contents["more_contents"] = contents.get("more_contents", 0) + item.more_contents
    return brief(
        name=item.name,
        quantity=item.quantity,
        money=item.money,
        description=clipped(item.description),
        closed=item.is_closed,
        **contents,
    )


def front_of(reader: Reader, npc: Npc, keeper_id: str) -> ShopFront:
    """Without the hidden lines that an agent who also builds would get."""
    front = get_shop(reader, Visit(character_id=keeper_id, actor_id=npc.id))
    front.wares = [ware for ware in front.wares if ware.hidden is not True]
    return front


def shop_label(npc: Npc, front: ShopFront, offset: int) -> Json:
    keeps = front.character_id == npc.id
    names = npc.names([*front.discounts, *(bid.item_id for bid in front.bids)])
    terms: Json = {"open": front.open, "buys": front.buys}
    if keeps:
        given = [{"to": names[key], "percent": off} for key, off in front.discounts.items() if key in names]
        terms |= brief(max_discount=front.max_discount, discounts=given)
    else:
        bids = [
            {"name": names.get(bid.item_id), "quantity": bid.quantity, "price": bid.price}
            for bid in front.bids
        ]
        terms |= brief(your_discount=front.discount, **listed("bids", bids, dict, offset))
    return terms | listed("wares", front.wares, _ware_label, offset)


def _ware_label(ware: WareView) -> Json:
    return brief(
        id=ware.id,
        name=ware.name,
        price=ware.price,
        price_is_for=ware.bundle if ware.bundle > 1 else None,
        in_stock=ware.quantity,
        quality_level=ware.quality_level,
        service=ware.service,
        description=clipped(ware.description),
    )
