"""Adds the starter to a world, in that world's language, coins and unit of weight."""

from fractions import Fraction
from typing import Literal

from msgspec import Struct

from worlds.core.draft import Draft
from worlds.core.ids import derived_id
from worlds.core.inputs import InWorld
from worlds.core.operations import command
from worlds.core.pacing import paced
from worlds.economy.catalogue.importing import DefinitionsImported
from worlds.economy.catalogue.revising import revised
from worlds.economy.catalogue.settings import COINS, LANGUAGE, WEIGHT_UNIT
from worlds.economy.loot.tables import require_sound_nesting, table_created
from worlds.economy.starter.arms import ARMS
from worlds.economy.starter.entries import entries
from worlds.economy.starter.tables import TABLES, Row
from worlds.economy.starter.wares import WARES
from worlds.table.dice import MAX_NUMBER
from worlds.table.entities.definitions import ITEM_DEFINITION, find_definition
from worlds.table.entities.items import Disguise
from worlds.table.entities.loot_tables import LootRow, LootTable

_GOLD = ("gp", "gold", "po", "or", "gm", "mo", "oro", "g")


class StarterChoice(InWorld, kw_only=True):
    name: Literal["fantasy"]


class StarterReport(Struct):
    """What was added, and how many of the starter's definitions and tables the world had already."""

    definitions_created: int
    definitions_kept: int
    tables_created: int
    tables_kept: int


@command("POST", "/worlds/{world_id}/starter", scopes=("write",), status=201)
def add_starter(draft: Draft, request: StarterChoice) -> StarterReport:
    """Adds a catalogue, loot tables, kits and stock lists. What the world has already stays as it is."""
    starter = _Starter(draft)
    definitions, tables = starter.add_definitions(), starter.add_tables()
    return StarterReport(definitions, len(starter.keys) - definitions, tables, len(TABLES) - tables)


class _Starter:
    """Where the world has a thing of the same key or name, packs and tables get that one."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._in_french = LANGUAGE.of(draft.world).lower().replace("_", "-").split("-")[0] == "fr"
        coins = {name.casefold(): worth for name, worth in COINS.of(draft.world).items()}
        # Without a gold coin, the world's smallest stands for copper.
        self._copper = Fraction(next((coins[name] for name in _GOLD if name in coins), 100), 100)
        self.keys: dict[str, str] = {}

    def add_definitions(self) -> int:
        draft, created = self._draft, 0
        own = {
            name.casefold(): each.item_key
            for each in paced(draft.world.all(ITEM_DEFINITION))
            for name in (each.display_name, each.item_key)
        }
        pound = 0.5 if WEIGHT_UNIT.of(draft.world).casefold().startswith(("kg", "kilo")) else 1
        for text in (ARMS, WARES):
            for key, copper, pounds, fields in entries(text, in_french=self._in_french):
                kept = key if find_definition(draft.world, key) else own.get(key)
                kept = kept or own.get(fields["display_name"].casefold())
                self.keys[key] = kept or key
                if not kept:
                    for line in fields.get("contents", ()):
                        line["item_key"] = self.keys[line["item_key"]]
                    price = min(max(1, round(copper * self._copper)), draft.limits.money)
                    draft.put(revised(draft, key, None, fields | {"price": price, "weight": pounds * pound}))
                    created += 1
        if created:
            draft.emit(DefinitionsImported(created, 0, len(self.keys) - created))
        return created

    def add_tables(self) -> int:
        draft, made = self._draft, []
        for key, (name, mode, rows) in TABLES.items():
            if not draft.world.find(LootTable, self._table_id(key)):
                table = draft.create(
                    LootTable,
                    id=self._table_id(key),
                    name=name[self._in_french],
                    mode=mode,
                    rows=tuple(self._row(row, picks=mode == "pick") for row in rows),
                )
                draft.emit(table_created(table))
                made.append(table)
        require_sound_nesting(draft.world, made)
        return len(made)

    def _table_id(self, key: str) -> str:
        """By which a table is known again after the GM has renamed it."""
        return derived_id(self._draft.world.id, "starter_table", key)

    def _row(self, row: Row, *, picks: bool) -> LootRow:
        weight, chance = (row.odds or 1, 100.0) if picks else (1, float(row.odds or 100))
        gives = row.gives
        if not isinstance(gives, str):
            return LootRow(weight=weight, chance=chance, text=gives[self._in_french])
        if gives.startswith("$"):
            return LootRow(weight=weight, chance=chance, money=self._money(row.quantity, int(gives[1:])))
        is_table = gives.startswith("@")
        return LootRow(
            weight=weight,
            chance=chance,
            quantity=row.quantity,
            table_id=self._table_id(gives[1:]) if is_table else None,
            item_key=None if is_table else self.keys[gives],
            disguise=Disguise(name=row.disguise[self._in_french]) if row.disguise else None,
        )

    def _money(self, dice: int | str, copper: int) -> str:
        worth = copper * self._copper
        times = min(worth.numerator, MAX_NUMBER)
        formula = str(dice) if times == 1 else f"({dice})*{times}"
        return formula if worth.denominator == 1 else f"{formula}/{worth.denominator}"
