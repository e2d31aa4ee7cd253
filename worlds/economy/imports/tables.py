"""Makes loot tables of the roll tables that were read from a file, as one command."""

import re
import unicodedata
from collections.abc import Iterable

from msgspec import Struct, structs

from worlds.core.draft import Draft
from worlds.core.inputs import InWorld
from worlds.core.operations import inner_command
from worlds.core.pacing import paced
from worlds.economy.catalogue.lists import MAX_WARNINGS, ListWarning, Position
from worlds.economy.loot.tables import require_sound_nesting, require_well_formed, table_created
from worlds.table.entities.definitions import ITEM_DEFINITION, ItemDefinition
from worlds.table.entities.loot_tables import LOOT_TABLE, LootRow, LootTable, LootTableView, Mode

_PLURAL = re.compile(r"(?<=\w\w)(?:ies|y|ves|fe?|e?s|e|x)\b")


class ReadRow(Struct, kw_only=True, omit_defaults=True):
    """It is `money`, or else `table`, or else the first of `items` that the catalogue has, or else `text`."""

    position: Position
    text: str
    weight: int = 1
    money: int | str | None = None
    table: int | None = None
    """The index of an earlier table of the same file."""
    times: int | str = 1
    items: list[tuple[str, int | str | None]] = []
    """Ways to read it as a name, and how many if it says so."""
    rest: str = ""
    """What else it says, which only a row of text can keep."""
    links_to: str = ""
    """The kind of document that it is in its own tool: "item", "table" or nothing."""


class ReadTable(Struct):
    name: str
    mode: Mode
    rows: list[ReadRow]
    unique: bool = False


class ReadTables(Struct):
    format: str
    tables: list[ReadTable]
    warnings: list[ListWarning]


class TableArrival(InWorld, kw_only=True):
    read: ReadTables
    dry_run: bool = False


class TableReport(Struct):
    """A table comes after those that it rolls on."""

    format: str
    tables: list[LootTableView]
    warnings: list[ListWarning]


@inner_command(scopes=("write",), status=201)
def add_read_tables(draft: Draft, request: TableArrival) -> TableReport:
    """Rows that name an item of the catalogue become that item. No existing table changes."""
    linker, made = _Linker(draft), list[LootTable]()
    for read in request.read.tables:
        if read.name.casefold() in linker.tables:
            linker.warn(Position(0), f'There is a table "{read.name}" already. This one is added beside it.')
        rows = tuple(linker.row(row, made) for row in paced(read.rows))
        table = draft.create(LootTable, name=read.name, mode=read.mode, unique=read.unique, rows=rows)
        require_well_formed(table)
        made.append(table)
        draft.emit(table_created(table))
    require_sound_nesting(draft.world, made)
    views = [draft.view(LootTableView, table) for table in made]
    if request.dry_run:
        draft.discard()
    return TableReport(request.read.format, views, [*request.read.warnings, *linker.warnings()])


def _exactly(name: str) -> str:
    text = unicodedata.normalize("NFKC", name).casefold().replace("'", "").replace("\u2019", "")
    return " ".join(re.findall(r"[^\W_]+|\+", text))


def _loosely(name: str) -> str:
    """The same for a singular and its plural."""
    return _PLURAL.sub("", _exactly(name))


class _Linker:
    """Finds what rows name, among the definitions and tables that the world had before the import."""

    def __init__(self, draft: Draft) -> None:
        self.tables = {table.name.casefold(): table for table in draft.world.all(LOOT_TABLE)}
        self._exact: dict[str, dict[str, ItemDefinition]] = {}
        self._loose: dict[str, dict[str, ItemDefinition]] = {}
        for each in paced(draft.world.all(ITEM_DEFINITION)):
            translated = (text.name for text in each.translations.values() if text.name)
            for name in {each.display_name, each.item_key, *translated}:
                self._exact.setdefault(_exactly(name), {})[each.item_key] = each
                self._loose.setdefault(_loosely(name), {})[each.item_key] = each
        self._said: dict[ListWarning, None] = {}
        self._lacking: dict[str, None] = {}

    def warn(self, position: Position, message: str) -> None:
        self._said[position.warning(message)] = None

    def warnings(self) -> Iterable[ListWarning]:
        if lacking := list(self._lacking):
            named = ", ".join(f'"{name[:60]}"' for name in lacking[:10]) + (", …" if lacking[10:] else "")
            yield ListWarning(0, f"Items that the catalogue lacks stay text, so import them first: {named}.")
        yield from list(self._said)[:MAX_WARNINGS]
        if len(self._said) > MAX_WARNINGS:
            yield ListWarning(0, f"{len(self._said) - MAX_WARNINGS:,} more warnings are not shown.")

    def row(self, read: ReadRow, made: list[LootTable]) -> LootRow:
        if row := self._linked(read, made):
            if read.rest:
                self.warn(read.position, f'Only a row of text could keep "{read.rest[:200]}".')
            return structs.replace(row, weight=read.weight)
        if read.links_to == "item":
            self._lacking[read.text] = None
        elif read.links_to == "table":
            self.warn(read.position, f'It stays text, as the table "{read.text[:60]}" cannot be rolled here.')
        return LootRow(weight=read.weight, text=read.text)

    def _linked(self, read: ReadRow, made: list[LootTable]) -> LootRow | None:
        if read.money is not None:
            return LootRow(money=read.money, quantity=read.times)
        if read.table is not None:
            return LootRow(table_id=made[read.table].id, quantity=read.times)
        if read.links_to == "table":
            table = self.tables.get(read.items[0][0].casefold()) if read.items else None
            return LootRow(table_id=table.id, quantity=read.times) if table else None
        for name, quantity in read.items:
            found = _exactly(name) and (self._exact.get(_exactly(name)) or self._loose.get(_loosely(name)))
            if found and len(found) > 1:
                self.warn(read.position, f'It stays text, as several items are called "{name}".')
                return None
            if found:
                (definition,) = found.values()
                if quantity is None and definition.bundle > 1:
                    self.warn(read.position, f'"{name}" was read as one bundle of {definition.bundle:,}.')
                return LootRow(item_key=definition.item_key, quantity=quantity or definition.bundle)
        return None
