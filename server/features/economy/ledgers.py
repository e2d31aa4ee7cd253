"""Operations that read a ledger."""

from datetime import UTC, datetime
from typing import Annotated, Literal

from msgspec import Meta, Struct

from server.api.call import Call, service
from server.features.economy.books import ASSETS, Book
from worlds.core.errors import Invalid
from worlds.core.inputs import Id, Name, in_utc
from worlds.core.operations import Who
from worlds.core.paging import Page, Paging, from_microseconds, to_microseconds
from worlds.core.times import TIME_FORMS, read_time
from worlds.economy.catalogue.checks import as_listed, listed_code
from worlds.economy.catalogue.inputs import Code, Variant
from worlds.economy.ledger.holdings import Asset, Balances, Section, as_balances
from worlds.economy.ledger.posting import GM, PLAYER, LedgerRow
from worlds.table.acting import own_character
from worlds.table.characters import AtCharacter


class LedgerSearch(Paging, kw_only=True):
    character_id: Id
    asset: Literal[Asset, "all"] = "item"
    section: Section | None = None
    item_key: Code | None = None
    operation_type: Code | None = None
    operation_id: Name | None = None


class TransactionSearch(Paging, kw_only=True):
    character_id: Id
    type: Code | None = None
    asset: Literal["money", "stamps"] | None = None


class BalancesRequest(AtCharacter, kw_only=True):
    at: Annotated[str, Meta(max_length=40, examples=["2030-01-31", "2030-01-31T18:00:00Z"])] | None = None
    section: Section | None = None


class LedgerLine(Struct):
    """`item_id` and `name` are those of one of the stacks that changed. Only GMs get the comment."""

    seq: int
    at: datetime
    asset: Asset
    section: Section
    item_key: str | None
    item_id: str | None
    name: str | None
    collection: str | None
    quality_level: str | None
    quantity_change: int
    operation_type: str
    operation_id: str | None
    comment: str | None


class Transaction(Struct):
    """`type` is the ledger's operation type. Money in the section `trade` is held."""

    seq: int
    at: datetime
    asset: Asset
    section: Section
    amount: int
    type: str
    operation_id: str | None
    comment: str | None


class PastBalances(Balances):
    """`at` is the moment that was asked about, or null for the present."""

    at: datetime | None


async def _open(call: Call, character_id: str) -> Book:
    reader = await call.read()
    return Book(own_character(reader, character_id).id, GM if reader.sight.sees_all else PLAYER)


def _line(book: Book, row: LedgerRow) -> LedgerLine:
    line = LedgerLine(*(getattr(row, name) for name in LedgerLine.__struct_fields__))
    line.at, line.comment = from_microseconds(row.at), row.comment if book.reader == GM else None
    return line


@service("GET", "/characters/{character_id}/ledger", who=Who.MEMBER, scopes=("read",))
async def get_ledger(call: Call, request: LedgerSearch) -> Page[LedgerLine]:
    """Every change to a character's items, newest first; `asset` asks for its money, stamps or `all`."""
    book = await _open(call, request.character_id)
    world = (await call.read()).world
    page = await book.page(
        call.node.database,
        ASSETS if request.asset == "all" else [request.asset],
        request,
        section=request.section,
        item_key=request.item_key and as_listed(world, [Variant(item_key=request.item_key)])[0].item_key,
        operation_type=listed_code(world, "operation_type", request.operation_type),
        operation_id=request.operation_id,
    )
    return Page([_line(book, row) for row in page.items], page.next_cursor)


@service("GET", "/characters/{character_id}/wallet/transactions", who=Who.MEMBER, scopes=("read",))
async def list_transactions(call: Call, request: TransactionSearch) -> Page[Transaction]:
    """Every change to a character's money and stamps, newest first. `type` is an operation type."""
    book = await _open(call, request.character_id)
    assets: list[Asset] = [request.asset] if request.asset else ["money", "stamps"]
    operation_type = listed_code((await call.read()).world, "operation_type", request.type)
    page = await book.page(call.node.database, assets, request, operation_type=operation_type)
    transactions = [
        Transaction(
            *(line.seq, line.at, line.asset, line.section, line.quantity_change),
            *(line.operation_type, line.operation_id, line.comment),
        )
        for line in (_line(book, row) for row in page.items)
    ]
    return Page(transactions, page.next_cursor)


@service("GET", "/characters/{character_id}/balances", who=Who.MEMBER, scopes=("read",))
async def get_balances(call: Call, request: BalancesRequest) -> PastBalances:
    """What a character had at a time, or at the end of a date in UTC, by its ledger. By default, now."""
    book = await _open(call, request.character_id)
    moment = None if request.at is None else _read_moment(request.at)
    until = to_microseconds(moment or datetime.max.replace(tzinfo=UTC))
    totals = await book.totals_at(
        call.node.database, until, to_microseconds(call.node.engine.environment.now())
    )
    found = await call.in_slices(lambda: as_balances(totals, request.section))
    return PastBalances(found.balances, found.wallet, moment)


def _read_moment(text: str) -> datetime:
    if (moment := read_time(text)) is None:
        raise Invalid("at", f"at must be {TIME_FORMS}.")
    return in_utc("at", moment)
