"""Tells which tool wrote a JSON or YAML list, and gives its entries as records."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

import msgspec
from msgspec.structs import replace

from server.features.imports.amounts import MEASURES, is_number
from server.features.imports.coins import any_coin
from server.features.imports.formats import beyond, five_etools, foundry
from server.features.imports.formats.gear import Gear, amount, count, dig, list_at, text_at
from server.features.imports.headers import Column, Header, HeaderReader
from server.features.imports.json_lists import lists_in
from server.features.imports.markup import plain_text
from server.features.imports.model import Number, Warnings, quoted
from server.features.imports.records import Record, numbered, object_records
from worlds.economy.catalogue.lists import Position

Entries = list[tuple[Position, Any]]

_FIELDS = {
    "Name": "display_name",
    "Price": "price",
    "Weight": "weight",
    "Category": "category",
    "Description": "description",
    "Bundle": "bundle",
}
_UNIDENTIFIED = (
    "It is unidentified in the file, but a catalogue holds the true name and description. "
    "To keep those from players, give it as unidentified."
)
_LARGEST_BUNDLE = 1000
_DJANGO_MACHINERY = frozenset({"document", "route", "page_no", "created_at", "weapon", "armor"})


def known_records(
    documents: list[Any], coins: Mapping[str, int], headers: HeaderReader, warnings: Warnings
) -> tuple[str, Iterable[Record]] | None:
    """Gives the name of the format and its records, or `None` if the list is of no known shape."""
    top = documents[0] if len(documents) == 1 else None
    listed = [name for name in five_etools.LISTS if list_at(top, name)]
    entries = [
        each for name in listed for each in numbered(name if len(listed) > 1 else None, list_at(top, name))
    ]
    if any(five_etools.is_item(entry, is_listed=True) for _, entry in entries):
        for name in ("magicvariant", "itemGroup"):
            if templates := list_at(top, name):
                warnings.once(
                    Position(1),
                    f'The {len(templates):,} entries of "{name}" are no single items, so they were skipped.',
                )
        return five_etools.FORMAT, gear_records(
            _gear(entries, five_etools.read_gear, warnings), coins, warnings
        )

    lists = (
        {None: documents}
        if foundry.is_item(top) or beyond.is_item(top) or _is_fixture(top)
        else lists_in(documents)
    )
    entries = [each for name, found in lists.items() for each in numbered(name, found)]
    objects = [entry for _, entry in entries if isinstance(entry, dict)]
    if any(map(foundry.is_item, objects)):
        format_name = foundry.format_of(objects)
        if format_name == foundry.OTHER:
            warnings.once(
                Position(1),
                "The Foundry game system is not known, so only names, types, descriptions, "
                "prices and weights were read.",
            )
        gear = _gear(
            _foundry_gear(entries, warnings), lambda entry: foundry.read_gear(entry, format_name), warnings
        )
        return format_name, gear_records(gear, coins, warnings)
    if any(map(beyond.is_item, objects)):
        return beyond.FORMAT, gear_records(_gear(entries, beyond.read_gear, warnings), coins, warnings)
    if any(five_etools.is_item(entry, is_listed=False) for entry in objects) and not any(
        entry.keys() & {"cost", "price"} for entry in objects
    ):
        return five_etools.FORMAT, gear_records(
            _gear(entries, five_etools.read_gear, warnings), coins, warnings
        )
    if any(map(_is_fixture, objects)):
        # Another site's fixtures have the same shape, but nothing says that their prices are gold.
        coin = (
            "gp"
            if all(text_at(entry, "model").startswith(("api.", "api_v2.")) for entry in objects)
            else None
        )
        records = object_records(((at, _fixture_fields(entry)) for at, entry in entries), headers, warnings)
        return "open5e", (replace(record, coin=coin) for record in records)
    # These two keep their keys and metadata as the general reader gives them.
    if objects and all(
        "document__slug" in entry or dig(entry, "document", "gamesystem") for entry in objects
    ):
        return "open5e", (replace(record, coin="gp") for record in object_records(entries, headers, warnings))
    if any(
        "index" in entry and entry.keys() & {"equipment_category", "equipment_categories"}
        for entry in objects
    ):
        return "5e-srd", map(_with_srd_extras, object_records(entries, headers, warnings))
    return None


def _gear(
    entries: Iterable[tuple[Position, Any]], read: Callable[[dict[str, Any]], Gear], warnings: Warnings
) -> Iterator[tuple[Position, Gear]]:
    for position, entry in entries:
        if isinstance(entry, dict):
            gear = read(entry)
            if gear.disguise is not None:
                warnings.add(position, _UNIDENTIFIED)
            yield position, gear
        else:
            warnings.add(position, "It is not an object, so it was skipped.")


def _foundry_gear(entries: Entries, warnings: Warnings) -> Entries:
    """A `.db` pack is a log: a later line replaces or deletes an earlier one with its id."""
    latest: dict[object, tuple[Position, Any]] = {}
    for position, entry in entries:
        key = text_at(entry, "_id") or position
        if dig(entry, "$$deleted"):
            latest.pop(key, None)
            continue
        if key in latest and latest[key][1] != entry:
            warnings.add(
                latest[key][0], f"It was skipped, as {position} is a later version with the same _id."
            )
        latest[key] = position, entry
    gear: Entries = []
    others: dict[str, list[Position]] = {}
    for position, entry in latest.values():
        if foundry.is_item(entry) and foundry.is_gear(entry):
            gear.append((position, entry))
        else:
            others.setdefault(text_at(entry, "type") or "unknown", []).append(position)
    for kind, positions in others.items():
        warnings.add(
            positions[0],
            f"Entries of type {quoted(kind)} are not gear, so they were skipped: {len(positions):,} in all.",
        )
    return gear


def _is_fixture(entry: Any) -> bool:
    return isinstance(dig(entry, "fields"), dict) and "model" in entry


def _fixture_fields(entry: Any) -> Any:
    if not _is_fixture(entry):
        return entry
    fields = {"key": entry["pk"]} if isinstance(entry.get("pk"), str) else {}
    for name, value in entry["fields"].items():
        if name.endswith("_json") and isinstance(value, str):
            with suppress(ValueError, RecursionError):
                name, value = name.removesuffix("_json"), msgspec.json.decode(value)
        if name in ("cost", "weight"):
            fields[name] = amount(value, "")  # Django writes a decimal as text, always with a point.
        elif name not in _DJANGO_MACHINERY and (value or name == "desc"):
            fields[name] = value
    return fields


def _with_srd_extras(record: Record) -> Record:
    entry = {column.label: cell for column, cell in zip(record.header.columns, record.cells, strict=True)}
    contents = [
        (
            text_at(each, "item", "index") or text_at(each, "item_url").rpartition("/")[2],
            count(dig(each, "quantity")),
        )
        for each in list_at(entry, "contents")
    ]
    bundle = entry.get("quantity")
    is_bundle = isinstance(bundle, int) and 1 < bundle <= _LARGEST_BUNDLE
    return replace(record, given={"bundle": bundle if is_bundle else None}, contents=contents)


def gear_records(
    found: Iterable[tuple[Position, Gear]], coins: Mapping[str, int], warnings: Warnings
) -> Iterator[Record]:
    """Records for `read_records`. What lies in a container is that container's contents."""
    listed = list(found)
    held: dict[str | None, list[tuple[str, int]]] = {}
    for _, gear in listed:
        if gear.container_id and gear.quantity:
            held.setdefault(gear.container_id, []).append((gear.id or gear.name, gear.quantity))
    is_metric = {
        gear.weight.unit for _, gear in listed if isinstance(gear.weight, Number) and gear.weight.value
    } == {"kg"}
    units, shapes = any_coin(coins), dict[tuple[str, ...], Header]()
    for position, gear in listed:
        for remark in gear.remarks:
            warnings.add(position, remark)
        price, weight, bundle = gear.price, gear.weight, gear.bundle
        if isinstance(weight, Number) and weight.unit in ("kg", "lb") and is_metric:
            weight = Number(weight.value)
        elif isinstance(weight, Number) and weight.unit == "kg":
            warnings.add(position, f"Its {weight} were converted to pounds, which the other weights are in.")
            weight = Number.of(round(float(weight.value) * 1000 / float(MEASURES.sizes["lb"]), 4))
        if isinstance(price, Number) and bundle == 1 and (coin := units.find(price.unit)):
            least = (Fraction(price.value) * units.sizes[coin]).denominator
            # A sling bullet costs a fifth of the smallest coin, so five are priced together.
            if 1 < least <= _LARGEST_BUNDLE:
                warnings.add(
                    position,
                    f"{price} is no whole number of the smallest coin, "
                    f"so its price and weight are for a bundle of {least}.",
                )
                price, bundle = Number(price.value * least, price.unit), least
                weight = Number(weight.value * least, weight.unit) if isinstance(weight, Number) else weight
        shown = {
            name: value
            for name, value in gear.properties.items()
            if value and (isinstance(value, str) or is_number(value))
        }
        labels = (*_FIELDS, *shown)
        if labels not in shapes:
            columns = tuple(
                Column(name, _FIELDS.get(name), "kg" if is_metric and name == "Weight" else None)
                for name in labels
            )
            shapes[labels] = Header(
                columns, {field: at for at, field in enumerate(_FIELDS.values())}, None, ()
            )
        yield Record(
            position,
            shapes[labels],
            [
                plain_text(gear.name)[0],
                price,
                weight,
                gear.category,
                gear.description,
                None if bundle == 1 else bundle,
                *shown.values(),
            ],
            is_object=True,
            is_plain=True,
            given={"gm_notes": gear.gm_notes} if gear.gm_notes else {},
            container=gear.container,
            id=gear.id,
            contents=gear.contents or held.get(gear.id, []),
            weighs_contents=bool(gear.contents),
        )
