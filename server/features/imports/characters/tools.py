"""Where each tool keeps a character's scores, coins and gear."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any
from unicodedata import normalize

from msgspec import Struct

from server.features.imports.formats import beyond, foundry, pathbuilder
from server.features.imports.formats.gear import Gear, dig, joined, list_at, text_at

ABILITIES = ("strength", "dexterity", "constitution", "intelligence", "wisdom", "charisma")
_EFFECT_ON_A_SCORE = re.compile(r"\w+\.(?:abilities\.\w+\.value|attributes\.hp\.max)")


class Person(Struct, kw_only=True):
    """A character as its tool describes it. Nothing in it has been checked."""

    name: str
    is_npc: bool = False
    scores: dict[str, Any] = {}
    gear: list[Gear] = []
    coins: list[tuple[str | None, Any]] = []
    """Amounts by coin, each with the id of the container that they lie in."""
    remarks: list[str] = []


def read_person(document: dict[str, Any], format_name: str) -> Person:
    if format_name == beyond.FORMAT:
        return _of_beyond(document)
    if format_name == pathbuilder.FORMAT:
        return _of_pathbuilder(document)
    return _of_foundry(document, foundry_format(document))


def whole(value: Any) -> int | None:
    """Forms in other tools often store a number as text."""
    if isinstance(value, str) and re.fullmatch(r"[+-]?[0-9]{1,18}", value.strip()):
        return int(value)
    is_whole = type(value) is int or (isinstance(value, float) and value.is_integer())
    return int(value) if is_whole and abs(value) < 10**18 else None


def _number(value: Any, *path: str) -> int:
    return whole(dig(value, *path)) or 0


def _quantity(gear: Gear, stated: Any, person: Person) -> Gear:
    if (number := whole(stated)) is not None and number >= 0:
        gear.quantity = number
    elif stated is not None:
        gear.quantity = 1
        person.remarks.append(f'"{gear.name}": Its quantity, {str(stated)[:20]}, was read as 1.')
    return gear


def foundry_format(actor: dict[str, Any]) -> str:
    """An actor without gear shows its game system by its own fields."""
    system = foundry.system_of(actor) or {}
    made_by = text_at(actor, "_stats", "systemId") or text_at(actor, "flags", "exportSource", "system")
    if made_by:
        return {"dnd5e": foundry.DND5E, "pf2e": foundry.PF2E}.get(made_by, foundry.OTHER)
    if (by_items := foundry.format_of(actor["items"])) != foundry.OTHER:
        return by_items
    if dig(system, "currency", "ep") is not None:
        return foundry.DND5E
    return foundry.PF2E if "saves" in system or dig(system, "details", "keyability") else foundry.OTHER


def _of_foundry(actor: dict[str, Any], format_name: str) -> Person:
    system = foundry.system_of(actor) or {}
    person = Person(
        name=text_at(actor, "name"), is_npc="character" not in normalize("NFKC", actor["type"]).lower()
    )
    person.coins.append((None, system.get("currency")))
    others: dict[str, list[dict[str, Any]]] = {}
    for entry in actor["items"]:
        if (own := foundry.system_of(entry)) is None:
            person.remarks.append(f'"{text_at(entry, "name")[:60]}" is no item, so it was skipped.')
        elif not foundry.is_gear(entry) or _is_part_of_the_body(own):
            others.setdefault(entry["type"], []).append(entry)
        else:
            stated = (
                dig(own, "quantity", "value")
                if isinstance(own.get("quantity"), dict)
                else own.get("quantity")
            )
            gear = _quantity(foundry.read_gear(entry, format_name), stated, person)
            if (worth := _worth_as_coins(own)) is not None:
                person.coins.append(
                    (gear.container_id, {coin: n * gear.quantity for coin, n in worth.items()})
                )
            else:
                person.gear.append(gear)
                person.coins.append((gear.id, own.get("currency")))

    def named(kind: str, *path: str) -> str:
        return joined(*(text_at(each, "name") for each in others.get(kind, ())), between=" / ") or (
            text_at(system, "details", *path) if path else ""
        )

    levels = [_number(foundry.system_of(each), "levels") for each in others.get("class", ())]
    level = sum(levels) or _number(system, "details", "level", "value")
    hit_points, armor = dig(system, "attributes", "hp"), dig(system, "attributes", "ac")
    person.scores = {
        "class": named("class", "class", "value"),
        "subclass": named("subclass"),
        "level": level or None,
        "challenge": text_at(system, "details", "cr"),
        "ancestry": named("ancestry") or named("race", "race"),
        "heritage": named("heritage"),
        "background": named("background", "background"),
        **_foundry_abilities(system, others, level, format_name, person),
        "hit_points": whole(dig(hit_points, "value")),
        "max_hit_points": whole(dig(hit_points, "max")) or None,
        # Any other way to the armor class is Foundry's to work out, and leaves a stale number in the file.
        "armor_class": whole(dig(armor, "flat"))
        if dig(armor, "calc") in ("flat", "natural")
        else whole(dig(armor, "value")),
    }
    if format_name == foundry.OTHER:
        person.remarks.append("The Foundry game system is not known, so check the scores, coins and gear.")
    effects = (effect for each in (actor, *actor["items"]) for effect in list_at(each, "effects"))
    changes = (change for each in effects if not dig(each, "disabled") for change in list_at(each, "changes"))
    if any(_EFFECT_ON_A_SCORE.fullmatch(text_at(change, "key")) for change in changes):
        person.remarks.append(
            "An active effect changes a score in Foundry. The sheet has the score without it."
        )
    on_the_sheet = ("class", "subclass", "race", "ancestry", "heritage", "background")
    if left := [f"{kind} ({len(each)})" for kind, each in others.items() if kind not in on_the_sheet]:
        person.remarks.append(f"What is not gear was left out: {', '.join(left)[:300]}.")
    return person


def _is_part_of_the_body(system: dict[str, Any]) -> bool:
    """dnd5e keeps a wolf's bite as a weapon, which nobody could loot. What has a price is mislabelled."""
    price = dig(system, "price", "value") if isinstance(system.get("price"), dict) else system.get("price")
    return not price and "natural" in (
        dig(system, "type", "value"),
        system.get("weaponType"),
        dig(system, "armor", "type"),
    )


def _worth_as_coins(system: dict[str, Any]) -> dict[str, int] | None:
    """pf2e keeps money as treasure, an item for each coin."""
    marks = system.get("stackGroup"), dig(system, "stackGroup", "value"), system.get("category")
    if "coins" not in marks and "coin" not in marks:
        return None
    if isinstance(price := dig(system, "price", "value"), dict):
        return {coin: whole(number) or 0 for coin, number in price.items()}
    coin = text_at(system, "denomination", "value")
    return {coin: _number(system, "value", "value")} if coin else None


def _foundry_abilities(
    system: dict[str, Any],
    others: dict[str, list[dict[str, Any]]],
    level: int,
    format_name: str,
    person: Person,
) -> dict[str, int | None]:
    build = dig(system, "build", "attributes") or dig(system, "build", "abilities")
    if format_name == foundry.PF2E and dig(build, "boosts") and not dig(build, "manual"):
        scores = dict.fromkeys((name[:3] for name in ABILITIES), 10)
        for code, is_boost in _boosts(system, build, others, level):
            if isinstance(code, str) and code in scores:
                scores[code] += -2 if not is_boost else 2 if scores[code] < 18 else 1
        person.remarks.append("The file has no ability scores, so they were worked out from its boosts.")
        return {name: scores[name[:3]] for name in ABILITIES}
    for field, suffix in (("value", ""), ("mod", "_modifier")):
        found = {name + suffix: whole(dig(system, "abilities", name[:3], field)) for name in ABILITIES}
        if any(score is not None for score in found.values()):
            return found
    person.remarks.append("The file has no ability scores.")
    return {}


def _boosts(
    system: dict[str, Any], build: Any, others: dict[str, list[dict[str, Any]]], level: int
) -> Iterator[tuple[Any, bool]]:
    """Each boost and flaw of a pf2e character, in the order in which they count."""

    def chosen(slots: Any) -> Iterator[Any]:
        for slot in slots.values() if isinstance(slots, dict) else ():
            choices = list_at(slot, "value")
            yield choices[0] if len(choices) == 1 else dig(slot, "selected")

    ancestry, background, job = (
        foundry.system_of(others.get(kind, [{}])[0]) for kind in ("ancestry", "background", "class")
    )
    alternate = list_at(ancestry, "alternateAncestryBoosts")
    flaws = [] if alternate else list(chosen(dig(ancestry, "flaws")))
    yield from ((code, False) for code in [*flaws, *list_at(ancestry, "voluntary", "flaws")])
    boosts = [
        *(alternate or chosen(dig(ancestry, "boosts"))),
        dig(ancestry, "voluntary", "boost"),
        *chosen(dig(background, "boosts")),
        dig(job, "keyAbility", "selected")
        or next(chosen({"": dig(job, "keyAbility")}))
        or dig(system, "details", "keyability", "value"),
        *(code for at in (1, 5, 10, 15, 20) if at <= level for code in list_at(build, "boosts", str(at))),
    ]
    yield from ((code, True) for code in boosts)


def _of_beyond(character: dict[str, Any]) -> Person:
    person = Person(name=text_at(character, "name"), coins=[(None, character.get("currencies"))])
    overrides, own_id = beyond.overrides_of(character), text_at(character, "id")
    entries = [entry for entry in character["inventory"] if isinstance(entry, dict)]
    # Newer files list a custom item twice.
    listed = {(text_at(each, "definition", "id"), text_at(each, "definition", "name")) for each in entries}
    custom = [
        each
        for each in list_at(character, "customItems")
        if isinstance(each, dict) and (text_at(each, "id"), text_at(each, "name")) not in listed
    ]
    for entry in (*entries, *custom):
        gear = beyond.read_gear(entry, overrides.get(text_at(entry, "id")))
        if gear.container_id == own_id:
            gear.container_id = None
        person.gear.append(_quantity(gear, entry.get("quantity"), person))
        person.coins.append((gear.id, entry.get("currency")))

    classes = list_at(character, "classes")
    level = sum(_number(each, "level") for each in classes)
    modifiers = _beyond_modifiers(character, entries)
    abilities = {name: _beyond_score(character, at, modifiers) for at, name in enumerate(ABILITIES, 1)}
    most = whole(character.get("overrideHitPoints"))
    if most is None and (base := whole(character.get("baseHitPoints"))) is not None:
        per_level = ((abilities["constitution"] or 10) - 10) // 2 + sum(
            _number(each, "value") for each in modifiers if each.get("subType") == "hit-points-per-level"
        )
        most = base + per_level * level + _number(character, "bonusHitPoints")
    person.scores = {
        "class": joined(*(text_at(each, "definition", "name") for each in classes), between=" / "),
        "level": level or None,
        "ancestry": text_at(character, "race", "fullName"),
        "background": text_at(character, "background", "definition", "name"),
        **abilities,
        "hit_points": most and most - _number(character, "removedHitPoints"),
        "max_hit_points": most,
    }
    if any(abilities.values()):
        person.remarks.append(
            "The file has no final scores or hit points, so they were worked out from its bonuses. "
            "Feats and spells were left out."
        )
    return person


def _beyond_modifiers(character: dict[str, Any], entries: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """An item's modifiers count while it is equipped and, if it must be, attuned."""
    in_use = {
        text_at(each, "definition", "id")
        for each in entries
        if each.get("equipped") and (each.get("isAttuned") or not dig(each, "definition", "canAttune"))
    }
    return [
        each
        for source in ("race", "class", "background", "feat", "item")
        for each in list_at(character, "modifiers", source)
        if isinstance(each, dict) and (source != "item" or text_at(each, "componentId") in in_use)
    ]


def _beyond_score(character: dict[str, Any], stat_id: int, modifiers: list[dict[str, Any]]) -> int | None:
    base, extra, override = (
        next(
            (whole(each.get("value")) for each in list_at(character, key) if dig(each, "id") == stat_id), None
        )
        for key in ("stats", "bonusStats", "overrideStats")
    )
    if override or base is None:
        return override
    totals: Counter[str] = Counter()
    for each in modifiers:
        kind, value = text_at(each, "type"), _number(each, "value")
        if each.get("subType") == f"{ABILITIES[stat_id - 1]}-score":
            totals[kind] = totals[kind] + value if kind == "bonus" else max(totals[kind], value)
        elif each.get("subType") == "ability-score-maximum" and each.get("statId") == stat_id:
            totals["maximum"] += value
    raised = min(base + totals["bonus"], max(base, 20 + totals["maximum"]))
    return max(raised + (extra or 0), totals["set"])


def _of_pathbuilder(build: dict[str, Any]) -> Person:
    level, parts = _number(build, "level"), build.get("attributes")
    abilities = {name: whole(dig(build, "abilities", name[:3])) for name in ABILITIES}
    per_level = _number(parts, "classhp") + _number(parts, "bonushpPerLevel")
    per_level += ((abilities["constitution"] or 10) - 10) // 2
    most = _number(parts, "ancestryhp") + _number(parts, "bonushp") + level * per_level
    # Pathbuilder lists the lack of armor and weapons among them.
    gear = [each for each in pathbuilder.gear_of(build) if each.name not in ("Unarmored", "Fist")]
    return Person(
        name=text_at(build, "name"),
        scores={
            "class": text_at(build, "class"),
            "level": level or None,
            **{field: text_at(build, field) for field in ("ancestry", "heritage", "background")},
            **abilities,
            "max_hit_points": most if parts else None,
            "armor_class": whole(dig(build, "acTotal", "acTotal")),
        },
        gear=gear,
        coins=[(None, build.get("money"))],
        remarks=["Pathbuilder gives no prices or weights. Feats, spells and companions were left out."],
    )
