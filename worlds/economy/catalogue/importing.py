"""Merges the rows of an item list into the catalogue, as one command."""

from collections import Counter
from typing import Any, Literal

import msgspec
from msgspec import UNSET, Struct, UnsetType

from worlds.core.draft import Draft
from worlds.core.errors import Invalid, Refusal
from worlds.core.events import Event, event
from worlds.core.inputs import InWorld
from worlds.core.operations import inner_command
from worlds.economy.catalogue.lists import MAX_WARNINGS, ItemList, ListedItem, ListWarning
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


class PreviewRow(Struct):
    row: int
    outcome: RowOutcome
    item_key: str
    display_name: str
    price: int | None
    weight: float | None
    category: str | None


class ImportReport(Struct):
    """`preview` holds the first rows as they were understood, and comes only when asked for."""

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
    preview: list[PreviewRow] = []
    skipped = 0
    for item in request.item_list.items:
        old = find_definition(draft.world, item.key)
        try:
            new = revised(draft, item.key, old, _fields(draft, item, old, request.item_list.columns))
        except Refusal as refusal:
            if (skipped := skipped + 1) <= MAX_WARNINGS:
                warnings.append(item.position.warning(f"It was skipped. {refusal.message}"))
            continue
        outcome: RowOutcome = "created" if old is None else "unchanged" if new is old else "updated"
        counts[outcome] += 1
        if new is not old:
            draft.put(new)
        if len(preview) < request.preview:
            shown = (new.item_key, new.display_name, new.price, new.weight, new.category)
            preview.append(PreviewRow(item.position.row, outcome, *shown))
    if skipped > MAX_WARNINGS:
        warnings.append(ListWarning(warnings[-1].row, f"{skipped - MAX_WARNINGS:,} more rows were skipped."))

    totals = counts["created"], counts["updated"], counts["unchanged"]
    if request.dry_run:
        draft.discard()
    elif counts["created"] or counts["updated"]:
        draft.emit(DefinitionsImported(*totals))
    return ImportReport(*totals, warnings, preview if request.preview else UNSET)


def _fields(draft: Draft, item: ListedItem, old: ItemDefinition | None, columns: set[str]) -> dict[str, Any]:
    metadata = item.metadata
    if old and old.metadata:
        # In the order that it had, so that moving a column changes nothing.
        kept = (label for label in old.metadata if label in metadata or label not in columns)
        metadata = {label: old.metadata[label] for label in kept} | metadata
        if len(msgspec.json.encode(metadata)) > draft.limits.free_form_bytes:
            raise Invalid(
                "metadata", "With what the definition has already, its metadata would be too large."
            )
    return {**item.fields, "metadata": metadata}
