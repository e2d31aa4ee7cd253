"""Rolling a loot table. It changes nothing, and its work is bounded whatever the table says."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

from msgspec import Struct, structs

from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.core.pacing import spend
from worlds.economy.inventory.goods import Goods, count_goods
from worlds.table import dice
from worlds.table.entities.items import Disguise
from worlds.table.entities.loot_tables import LootRow, LootTable
from worlds.table.items.disguises import DisguiseInput

MOST_STEPS = 20_000
"""Rows drawn or tried, and dice thrown, in one roll with all its nested tables."""
_FINEST_CHANCE = 1_000_000

_formula = lru_cache(maxsize=1024)(dice.parse)


class Loot(Struct):
    """`items` and `money` can be sent to `POST /grants` as they are."""

    items: list[Goods]
    money: int
    texts: list[str]


def roll_table(draft: Draft, table: LootTable) -> Loot:
    """Refuses a result that is more than one command may make, so what it returns can be handed out."""
    roller = _Roller(draft)
    roller.roll(table)
    items = [
        Goods(
            item_key=item_key,
            collection=collection,
            quality_level=quality_level,
            quantity=quantity,
            disguise=DisguiseInput(**structs.asdict(disguise)) if disguise else None,
        )
        for (item_key, collection, quality_level, disguise), quantity in roller.goods.items()
    ]
    _require_at_most(draft, "money", roller.money)
    _require_at_most(draft, "quantity", max(roller.goods.values(), default=0))
    count_goods(draft, items)
    return Loot(items, roller.money, roller.texts)


def _require_at_most(draft: Draft, limit: str, amount: int) -> None:
    if amount > (most := getattr(draft.limits, limit)):
        raise Invalid(
            "table_id", f"The table gave {amount:,}, where the limit on {limit} is {most:,}.", limit=limit
        )


class _Roller:
    """Sums what one roll gives. It pays for each loop before it runs it."""

    def __init__(self, draft: Draft) -> None:
        self.goods: Counter[tuple[str, str | None, str | None, Disguise | None]] = Counter()
        self.money = 0
        self.texts: list[str] = []
        self._draft = draft
        self._randint = draft.environment.randint
        self._steps = 0
        self._odds: dict[str, list[int]] = {}

    def roll(self, table: LootTable) -> None:
        rolls = self._amount(table.rolls)
        if table.rows:
            draw = self._each if table.mode == "each" else self._unique if table.unique else self._pick
            for row in draw(table, rolls):
                self._give(row)

    def _each(self, table: LootTable, rolls: int) -> Iterator[LootRow]:
        self._spend(rolls * len(table.rows))
        for _ in range(rolls):
            yield from (row for row in table.rows if self._comes_up(row.chance))

    def _pick(self, table: LootTable, rolls: int) -> Iterator[LootRow]:
        self._spend(rolls)
        if table.id not in self._odds:
            self._spend(len(table.rows) // 100)
            self._odds[table.id] = list(accumulate(row.weight for row in table.rows))
        for _ in range(rolls):
            yield table.rows[self._position(self._odds[table.id])]

    def _unique(self, table: LootTable, rolls: int) -> Iterator[LootRow]:
        rolls = min(rolls, len(table.rows))
        self._spend((rolls + 1) * (1 + len(table.rows) // 100))
        rows, weights = list(table.rows), [row.weight for row in table.rows]
        for _ in range(rolls):
            spend(len(rows) // 100)
            drawn = self._position(list(accumulate(weights)))
            del weights[drawn]
            yield rows.pop(drawn)

    def _position(self, odds: list[int]) -> int:
        return bisect_left(odds, self._randint(1, odds[-1]))

    def _comes_up(self, percent: float) -> bool:
        spend()
        if percent >= 100:
            return True
        sides = 100 if percent == int(percent) else _FINEST_CHANCE
        return self._randint(1, sides) <= round(percent * sides / 100)

    def _give(self, row: LootRow) -> None:
        spend()
        if (quantity := self._amount(row.quantity)) == 0:
            return
        if row.item_key is not None:
            self.goods[row.item_key, row.collection, row.quality_level, row.disguise] += quantity
            return
        self._spend(quantity)
        if row.text is not None:
            _require_at_most(self._draft, "items_per_command", len(self.texts) + quantity)
            self.texts += [row.text] * quantity
        elif row.money is not None:
            self.money += sum(self._amount(row.money) for _ in range(quantity))
        elif row.table_id is not None:
            for _ in range(quantity):
                self.roll(self._draft.world.follow(LootTable, row.table_id))

    def _amount(self, amount: int | str) -> int:
        """Dice that come to less than nothing give nothing."""
        if isinstance(amount, int):
            return amount
        rolled = _formula(amount).roll(self._randint, field="table_id")
        self._spend(len(rolled.dice) + len(amount) // 10)
        return max(0, rolled.total)

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MOST_STEPS:
            message = f"A table's roll takes at most {MOST_STEPS:,} rows and dice. Lower its amounts."
            raise Invalid("table_id", message, limit="loot_steps")
