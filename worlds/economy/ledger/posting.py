"""Derives the ledger from the changes of any event, so that no command can forget it.

A character may carry what it does not know of, in a closed or well-lined bag. So there are two
readings: the GM's sums to all that it has, and its player's to all that it notices. Nearly every
row is in both.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from worlds.core.entities import Change
from worlds.core.hooks import hook
from worlds.core.pacing import paced
from worlds.core.paging import to_microseconds
from worlds.core.projection import Scene
from worlds.economy.ledger.holdings import Account, Asset, Section, funds_of, ownership
from worlds.economy.listings import TRADE
from worlds.economy.reasons import reason_of
from worlds.table.entities.characters import CHARACTER, SHEET, character_with_new_vision, served_by
from worlds.table.entities.items import ITEM, Item, inside

PLAYER, GM = 1, 2
BOTH = PLAYER | GM


class LedgerRow(NamedTuple):
    table = "ledger"  # type: ignore[misc]

    world_id: str
    character_id: str
    asset: Asset
    at: int
    seq: int
    line: int
    readers: int
    section: Section
    quantity_change: int
    item_id: str | None
    name: str | None
    item_key: str | None
    collection: str | None
    quality_level: str | None
    operation_type: str
    operation_id: str | None
    comment: str | None


class Posting(NamedTuple):
    character_id: str
    account: Account
    quantity_change: int
    item_id: str | None = None
    name: str | None = None


@hook
def post_to_the_ledger(scene: Scene) -> Sequence[LedgerRow]:
    changes = scene.entry.changes
    if len(changes) == 1 and changes[0].kind is ITEM and _is_plain_move(changes[0]):
        return _post_plain_move(scene, changes[0].before, changes[0].after)
    versions = _item_versions(scene)
    funds = list(_fund_postings(scene))
    if not (versions or funds):
        return ()
    noticed = true = _item_postings(scene, versions, unnoticed_too=True) + funds
    if any(item and item.holder.type == "item" for pair in versions.values() for item in pair):
        noticed = _item_postings(scene, versions, unnoticed_too=False) + funds
    # The player's rows are numbered first, as a gap in the numbers would betray a hidden item.
    readers = dict.fromkeys(noticed, PLAYER)
    for posting in paced(true):
        readers[posting] = readers.get(posting, 0) | GM
    lines: dict[str, int] = {}
    rows = []
    at, entry = to_microseconds(scene.entry.at), scene.entry
    for (character_id, account, change, item_id, name), who in paced(readers.items()):
        line = lines[character_id] = lines.get(character_id, -1) + 1
        place = (scene.world.id, character_id, account.asset, at, entry.seq, line, who)
        what = (item_id, name, account.item_key, account.collection, account.quality_level)
        why = reason_of(entry.event, character_id, change, account.asset)
        rows.append(LedgerRow._make((*place, account.section, change, *what, *why)))
    return rows


def _is_plain_move(change: Change[Item]) -> bool:
    """Whether one thing stayed whole, wherever it went, with no container or escrow involved."""
    before, after = change.before, change.after
    return (
        before is not None
        and after is not None
        and before.container is after.container is None
        and before.holder.type not in ("item", "escrow")
        and after.holder.type not in ("item", "escrow")
        and before.quantity == after.quantity
        and before.item_key == after.item_key
    )


def _post_plain_move(scene: Scene, before: Any, after: Any) -> list[LedgerRow]:
    """What the general way would post for a plain move. Most transfers are one, and this is much quicker."""
    giver, taker = before.holder.character_id, after.holder.character_id
    if giver == taker:
        return []
    rows = [_whole_item_row(scene, giver, before, -before.quantity)] if giver else []
    return [*rows, _whole_item_row(scene, taker, after, after.quantity)] if taker else rows


def _whole_item_row(scene: Scene, owner: str, item: Item, change: int) -> LedgerRow:
    entry = scene.entry
    place = (scene.world.id, owner, "item", to_microseconds(entry.at), entry.seq, 0, BOTH, "main", change)
    what = (item.id, item.name, item.item_key, item.collection, item.quality_level)
    return tuple.__new__(LedgerRow, place + what + reason_of(entry.event, owner, change))


Versions = dict[str, tuple[Item | None, Item | None]]


def _item_versions(scene: Scene) -> Versions:
    """Before and after, each item whose owner, or whose owner's knowledge of it, may have changed."""
    world = scene.world
    versions: Versions = {}
    holders = []
    for change in scene.entry.changes:
        before, after = change.before, change.after
        if change.kind is ITEM:
            owned_before = before is not None and ownership(scene.past, before) is not None
            if owned_before or (after is not None and ownership(world, after)):
                versions[change.id] = before, after
                if before and after and after.container:
                    holders.append(change.id)
        elif change.kind is SHEET and (character := character_with_new_vision(world, change)):
            holders.append(character.id)
    for holder_id in holders:
        for item in inside(world, holder_id):
            versions.setdefault(item.id, (scene.past.find(Item, item.id), item))
    return versions


def _item_postings(scene: Scene, versions: Versions, *, unnoticed_too: bool) -> list[Posting]:
    """One for each variant whose count changed, however many stacks it took; other things go singly."""
    stacks: dict[tuple[str, Account, str | None], dict[str, tuple[int, str]]] = {}
    for side, sign, state in ((0, -1, scene.past), (1, 1, scene.world)):
        for pair in paced(versions.values()):
            item = pair[side]
            if item and (owned := ownership(state, item)) and (unnoticed_too or owned[2]):
                account = Account("item", owned[1], item.item_key, item.collection, item.quality_level)
                moved = stacks.setdefault((owned[0], account, None if item.item_key else item.id), {})
                earlier = moved[item.id][0] if item.id in moved else 0
                moved[item.id] = earlier + sign * item.quantity, item.name
    postings = []
    for (character_id, account, _), moved in paced(stacks.items()):
        if net := sum(change for change, _ in moved.values()):
            item_id = next(key for key, (change, _) in moved.items() if change * net > 0)
            postings.append(Posting(character_id, account, net, item_id, moved[item_id][1]))
    return postings


def _fund_postings(scene: Scene) -> Iterator[Posting]:
    character_ids: dict[str, None] = {}
    for change in scene.entry.changes:
        before, after = change.before, change.after
        if change.kind is CHARACTER and not (before and after and before.sheet_id == after.sheet_id):
            character_ids[change.id] = None
        elif change.kind is SHEET and (character := served_by(scene.world, change.id)):
            character_ids[character.id] = None
        elif change.kind is TRADE and (trade := after or before):
            character_ids[trade.buyer_id] = None
    for character_id in paced(character_ids):
        had, has = funds_of(scene.past, character_id), funds_of(scene.world, character_id)
        for account in had or has:
            if difference := has.get(account, 0) - had.get(account, 0):
                yield Posting(character_id, account, difference)
