"""A file's bytes to one character. Time and memory grow with the file, and no faster."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from msgspec.structs import replace

from server.features.imports.characters.tools import Person, foundry_format, read_person, whole
from server.features.imports.coins import coins_of_file
from server.features.imports.files import open_file
from server.features.imports.formats.gear import Gear, text_at
from server.features.imports.formats.known import gear_records
from server.features.imports.headers import HeaderReader
from server.features.imports.inferring import infer
from server.features.imports.keys import with_distinct_keys
from server.features.imports.model import OversizedList, UnreadableList, Warnings, quoted
from server.features.imports.reader import read_records
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import MAX_WARNINGS, ListedItem, ListWarning, Position
from worlds.economy.imports.characters import Carried, ReadCharacter
from worlds.table.entities.items import Disguise

_WHOLE_FILE = Position(0)
_IN_GOLD = {"pp": Fraction(10), "ep": Fraction(1, 2), "sp": Fraction(1, 10), "cp": Fraction(1, 100)}
_MOST_NAMES = 500


def read_character(data: bytes, coins: Mapping[str, int], limits: Limits, number: int = 1) -> ReadCharacter:
    """`number` chooses among several, from 1. Raises `UnreadableList` and its subclasses."""
    warnings = Warnings()
    file = open_file(data, HeaderReader(coins), limits, warnings)
    file.require("character")
    if number > len(file.documents):
        raise UnreadableList(f"The file has no character number {number}: it holds {len(file.documents):,}.")
    document = file.documents[number - 1]
    person = read_person(document, file.format)
    if len(person.gear) > limits.item_list_rows:
        raise OversizedList(f"The character has more than the limit of {limits.item_list_rows:,} things.")
    if len(file.documents) > 1:
        person.remarks.insert(
            0, f"The file holds {len(file.documents):,} characters. Only number {number} is imported."
        )
    name = person.name[: limits.name_length].strip() or "Unnamed"
    if name != person.name:
        person.remarks.append(f"The name is missing or too long, so it became {quoted(name)}.")

    kinds, about_kinds = _kinds(person, coins, limits)
    gear, holders = _arranged(person, kinds, limits)
    purse = 0
    for container_id, amounts in person.coins:
        if not (money := _money(amounts, coins, person.remarks)):
            continue
        if money + purse > limits.money:
            raise UnreadableList(f"The character has more money than the limit of {limits.money:,}.")
        if container_id in holders:
            gear.append(Carried(money=money, inside=holders[container_id]))
        else:
            purse += money
    for remark in person.remarks:
        warnings.add(_WHOLE_FILE, remark)
    return ReadCharacter(
        format=foundry_format(document) if file.format.startswith("foundry") else file.format,
        name=name,
        names=[text_at(each, "name")[: limits.name_length] for each in file.documents[:_MOST_NAMES]],
        type="NPC" if person.is_npc else "PC",
        attributes={
            label: value[: limits.name_length] if isinstance(value, str) else value
            for label, value in person.scores.items()
            if value not in (None, "")
        },
        purse=purse,
        kinds=list({kind.key: kind for kind in reversed(kinds.values())}.values())[::-1],
        gear=gear,
        warnings=[*warnings.in_order(), *about_kinds[: MAX_WARNINGS + 1]],
    )


def _kinds(
    person: Person, coins: Mapping[str, int], limits: Limits
) -> tuple[dict[int, ListedItem], list[ListWarning]]:
    """The definition of each line of gear, by its index. Lines of the same kind share a key."""
    warnings, repeats = Warnings(), Warnings()
    # What lies in this one's backpack is no part of what a backpack is.
    loose = ((Position(at), replace(gear, container_id=None)) for at, gear in enumerate(person.gear, 1))
    read = read_records(list(gear_records(loose, coins, warnings)), coins, limits, warnings)
    keys = [item.key for _, item in read]
    with_distinct_keys([item for _, item in read], limits.name_length, repeats)
    for key, (_, item) in zip(keys, read, strict=True):
        if item.key != key:
            warnings.add(item.position, f"It differs from another of its name, so its key is {item.key}.")
    infer(read, limits, warnings)
    kinds = {item.position.row - 1: item for _, item in read}
    most: dict[str, int] = {}
    for at, item in kinds.items():
        most[item.key] = min(max(most.get(item.key, 1), person.gear[at].quantity), limits.quantity)
    for item in kinds.values():
        if "max_stack_size" in item.inferred:
            item.inferred["max_stack_size"] = max(item.inferred["max_stack_size"], most[item.key])
    # A place in a list of JSON means nothing to a reader, and a name does.
    return kinds, [
        ListWarning(0, f"{quoted(person.gear[each.row - 1].name)}: {each.message}")
        for each in warnings.in_order()
    ]


def _arranged(
    person: Person, kinds: dict[int, ListedItem], limits: Limits
) -> tuple[list[Carried], dict[str | None, int]]:
    """The gear with each container before its contents, and by its id the index of what can hold things."""
    kept: dict[int, Gear] = {}
    for at in kinds:
        gear = person.gear[at]
        if gear.quantity > limits.quantity:
            raise UnreadableList(
                f"There are more of {quoted(gear.name)} than the limit of {limits.quantity:,}."
            )
        if gear.quantity:
            kept[at] = gear
        else:
            person.remarks.append(
                f"{quoted(gear.name)}: There are none left, so it is only in the catalogue."
            )
    contents: dict[str | None, list[int]] = {}
    for at, gear in kept.items():
        contents.setdefault(gear.container_id, []).append(at)

    lines: list[Carried] = []
    holders: dict[str | None, int] = {}

    def place(at: int, inside: int | None, depth: int) -> None:
        waiting = [(at, inside, depth)]
        for at, inside, depth in waiting:
            if (gear := kept.pop(at, None)) is None:
                continue
            lines.append(
                Carried(
                    key=kinds[at].key,
                    quantity=gear.quantity,
                    inside=inside,
                    is_worn=gear.is_equipped,
                    disguise=_disguise(gear, limits),
                )
            )
            if gear.id and gear.id not in holders and depth < limits.container_depth:
                holders[gear.id] = len(lines) - 1
                waiting += ((each, len(lines) - 1, depth + 1) for each in contents.get(gear.id, ()))

    for at in contents.get(None, ()):
        place(at, None, 0)
    ids = {gear.id for gear in kept.values()}
    for at in sorted(kept, key=lambda at: kept[at].container_id in ids):
        if at in kept:
            person.remarks.append(
                f"{quoted(kept[at].name)}: Its container is missing or too deep, so it is carried loose."
            )
            place(at, None, 0)
    return lines, holders


def _disguise(gear: Gear, limits: Limits) -> Disguise | None:
    if gear.disguise is None:
        return None
    name, description = gear.disguise
    return Disguise(
        name=name[: limits.name_length] or "Unidentified item",
        description=description[: limits.description_length] or None,
    )


def _money(amounts: Any, coins: Mapping[str, int], remarks: list[str]) -> int:
    """A coin that the world lacks is changed at its usual rate to gold, if that comes out even."""
    if not isinstance(amounts, dict):
        if amounts:
            remarks.append(f"The money {quoted(amounts)} names no coin, so it was left out.")
        return 0
    total = 0
    for name, stated in amounts.items():
        if not (stated := stated.get("value") if isinstance(stated, dict) else stated):
            continue
        units = coins_of_file(coins, set(), set())
        number, coin, gold = whole(stated), units.find(name), units.find("gp")
        worth = coins[coin] if coin else coins[gold] * _IN_GOLD[name] if gold and name in _IN_GOLD else None
        said = quoted(f"{stated} {name}")
        if number is None or number < 0:
            remarks.append(f"{said} is no whole number of coins, so it was left out.")
        elif worth is None or (number * worth).denominator != 1:
            remarks.append(f"{said} was left out, as the world's `coins` setting has no such coin.")
        else:
            total += int(number * worth)
            if not coin and number:
                remarks.append(f"{said} was changed into the world's coins, at its usual rate to gold.")
    return total
