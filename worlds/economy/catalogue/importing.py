"""Merges the rows of an item list into the catalogue, as one command."""

from collections import Counter
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from itertools import islice
from typing import Any, Literal

import msgspec
from msgspec import UNSET, Struct, UnsetType

from worlds.core.draft import Draft
from worlds.core.errors import Invalid, Refusal
from worlds.core.events import Event, event
from worlds.core.inputs import InWorld
from worlds.core.operations import inner_command
from worlds.economy.catalogue.inputs import MOST_PACK_LINES
from worlds.economy.catalogue.lists import MAX_WARNINGS, ItemList, ListedItem, ListWarning, Position
from worlds.economy.catalogue.revising import revised
from worlds.table.entities.definitions import ItemDefinition, find_definition

RowOutcome = Literal["created", "updated", "unchanged"]


@event("item_definition.imported")
class DefinitionsImported(Event, frozen=True):
    """An item list changed the catalogue."""

    created: int
    updated: int
    unchanged: int


class ListMerge(InWorld, kw_only=True):
    item_list: ItemList
    dry_run: bool = False
    preview: int = 0


class PreviewRow(Struct, omit_defaults=True):
    row: int
    outcome: RowOutcome
    item_key: str
    display_name: str
    price: int | None
    weight: float | None
    category: str | None
    bundle: int = 1


class ImportReport(Struct):
    """`preview` holds the first rows as they were understood, and comes only when asked for."""

    format: str
    created: int
    updated: int
    unchanged: int
    warnings: list[ListWarning]
    preview: list[PreviewRow] | UnsetType = UNSET


@inner_command(scopes=("write",))
def merge_item_list(draft: Draft, request: ListMerge) -> ImportReport:
    """A list sets the fields that it has columns for, and leaves the rest of a definition as it is."""
    counts: Counter[RowOutcome] = Counter()
    warnings = list(request.item_list.warnings)
    merged: dict[str, tuple[RowOutcome, ItemDefinition]] = {}
    problems: list[tuple[Position, str]] = []
    for item in _packs_last(request.item_list.items):
        old = find_definition(draft.world, item.key)
        try:
            fields = _fields(draft, item, old, request.item_list.columns)
            try:
                new = _revised(draft, item.key, old, fields | _guesses(draft, item, old, problems))
            except Refusal as refusal:
                new = _revised(draft, item.key, old, fields)
                problems.append((item.position, f"Nothing was inferred for it. {refusal.message}"))
        except Refusal as refusal:
            problems.append((item.position, f"It was skipped. {refusal.message}"))
            continue
        if old and new.bundle > 1 and "bundle" not in fields and new.price != old.price:
            said = f"Its price was taken as that of {new.bundle:,}, the bundle that the catalogue has for it."
            problems.append((item.position, f"{said} To say otherwise, add a column headed Bundle."))
        outcome: RowOutcome = "created" if old is None else "unchanged" if new is old else "updated"
        counts[outcome] += 1
        if new is not old:
            draft.put(new)
        merged[item.key] = outcome, new
    warnings += (position.warning(message) for position, message in problems[:MAX_WARNINGS])
    if len(problems) > MAX_WARNINGS:
        more = len(problems) - MAX_WARNINGS
        warnings.append(ListWarning(warnings[-1].row, f"{more:,} more rows were skipped, or taken in part."))
    shown = islice((item for item in request.item_list.items if item.key in merged), request.preview)
    preview = [_preview_row(item.position.row, *merged[item.key]) for item in shown]

    totals = counts["created"], counts["updated"], counts["unchanged"]
    if request.dry_run:
        draft.discard()
    elif counts["created"] or counts["updated"]:
        draft.emit(DefinitionsImported(*totals))
    return ImportReport(request.item_list.format, *totals, warnings, preview if request.preview else UNSET)


def _preview_row(row: int, outcome: RowOutcome, new: ItemDefinition) -> PreviewRow:
    return PreviewRow(
        row, outcome, new.item_key, new.display_name, new.price, new.weight, new.category, new.bundle
    )


def _lines(item: ListedItem) -> list[dict[str, Any]]:
    return item.fields.get("contents") or item.inferred.get("contents") or []


def _packs_last(items: list[ListedItem]) -> list[ListedItem]:
    """Puts each pack after all that it holds, which must exist first. The rest keep their order."""
    packs = {item.key: item for item in items if _lines(item)}
    sorter = TopologicalSorter(
        {key: [line["item_key"] for line in _lines(pack)] for key, pack in packs.items()}
    )
    with suppress(CycleError):  # Packs that hold each other come last, and are refused one by one.
        sorter.prepare()
    ordered = [item for item in items if item.key not in packs]
    while ready := sorter.get_ready():
        ordered += (packs.pop(key) for key in ready if key in packs)
        sorter.done(*ready)
    return ordered + list(packs.values())


def _guesses(
    draft: Draft, item: ListedItem, old: ItemDefinition | None, problems: list[tuple[Position, str]]
) -> dict[str, Any]:
    """What was inferred, unless the definition stacks or is a container already."""
    guesses = dict(item.inferred)
    # An empty cell clears how it stacks, which leaves that to be inferred anew.
    keeps_stacking = item.fields.keys().isdisjoint({"stackable", "max_stack_size"})
    if old and ((old.stackable and keeps_stacking) or old.container or old.contents):
        had = {(line.item_key, line.quantity) for line in old.contents}
        listed = {(line["item_key"], line["quantity"]) for line in guesses.get("contents", ())}
        if had and listed and had != listed:
            problems.append(
                (item.position, "The catalogue has other contents for this pack, and keeps them.")
            )
        # The list's weight of a pack is that of a full one, at the second import as at the first.
        return {"weight": guesses["weight"]} if old.contents and "weight" in guesses else {}
    if lines := guesses.get("contents"):
        guesses["contents"] = [line for line in lines if find_definition(draft.world, line["item_key"])]
        if lacking := [
            line["item_key"] for line in lines if not find_definition(draft.world, line["item_key"])
        ]:
            named = ", ".join(lacking[:10]) + (", …" if len(lacking) > 10 else "")
            problems.append(
                (item.position, f"The pack lacks what neither the list nor the catalogue has: {named}.")
            )
    return guesses


def _revised(draft: Draft, key: str, old: ItemDefinition | None, fields: dict[str, Any]) -> ItemDefinition:
    """Refuses a pack too large ever to be made, which also bounds the work of checking it."""
    waiting = [line["item_key"] for line in fields.get("contents") or ()]
    if len(waiting) > MOST_PACK_LINES:
        raise Invalid("contents", f"A pack holds at most {MOST_PACK_LINES} kinds of item.")
    for inner in waiting:
        if len(waiting) > draft.limits.items_per_command:
            raise Invalid(
                "contents", f"The pack would hold more than {draft.limits.items_per_command:,} items."
            )
        if part := find_definition(draft.world, inner):
            waiting += (line.item_key for line in part.contents)
    return revised(draft, key, old, fields)


def _plainly(label: str) -> str:
    """An item that had "Armor class" and is given "armor_class" must not show both."""
    return label.casefold().replace("_", " ")


def _fields(draft: Draft, item: ListedItem, old: ItemDefinition | None, columns: set[str]) -> dict[str, Any]:
    metadata = item.metadata
    if old and old.metadata:
        # In the order that it had, so that moving a column changes nothing.
        restated = {_plainly(label) for label in metadata}
        kept = (
            label
            for label in old.metadata
            if label in metadata or (label not in columns and _plainly(label) not in restated)
        )
        metadata = {label: old.metadata[label] for label in kept} | metadata
        if len(msgspec.json.encode(metadata)) > draft.limits.free_form_bytes:
            raise Invalid(
                "metadata", "With what the definition has already, its metadata would be too large."
            )
    return {**item.fields, "metadata": metadata}
