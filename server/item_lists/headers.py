"""What a row of headers says about its columns."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from msgspec import Struct

from server.item_lists.amounts import Units

# Best first: where two columns could be one field, the earlier spelling wins. Spacing is ignored.
_SPELLINGS = {
    "display_name": "displayname name itemname item items title names nom nombre nome naam gegenstand "
    "название 名前 名称",
    "item_key": "itemkey key index id itemid slug",
    "price": "price cost value itemprice itemcost itemvalue baseprice basecost basevalue unitprice unitcost "
    "marketprice buyprice prices costs worth preis kosten prix cout precio prezzo preco prijs цена",
    "weight": "weight wt itemweight unitweight gewicht poids peso вес",
    "description": "description desc itemdescription descr beschreibung descripcion descrizione описание",
    "category": "category equipmentcategory equipmentcategories itemcategory type itemtype "
    "kategorie categorie categoria typ тип",
    "stackable": "stackable",
    "max_stack_size": "maxstacksize maxstack stacksize",
    "equip_slot": "equipslot equipmentslot",
}
_FIELDS = {
    unicodedata.normalize("NFKD", spelling): (field, rank)
    for field, spellings in _SPELLINGS.items()
    for rank, spelling in enumerate(spellings.split())
}
_FILLERS = frozenset({"in", "en", "each", "ea"})
_LAST = 99  # The rank of a header that is only a unit, such as "GP".
_LONGEST_HEADER = 60
_WORD = re.compile(r"[^\W_]+|#")
_ASIDE = re.compile(r"[(\[]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_ACCENTS = re.compile(r"[\u0300-\u036f]")


class Column(Struct, frozen=True):
    """`label` is the header as typed, made unique; `unit` is the coin or measure that it names."""

    label: str
    field: str | None = None
    unit: str | None = None


class Header(Struct, frozen=True):
    """`rivals` pairs each column that could also have been a field with the column that is."""

    columns: tuple[Column, ...]
    positions: dict[str, int]
    rivals: tuple[tuple[str, str], ...] = ()


class HeaderReader:
    """Reads headers for a world, whose coins they may name."""

    def __init__(self, coins: Units, measures: Units) -> None:
        self._units = {"price": coins, "weight": measures}
        self._known_meaning = lru_cache(maxsize=4096)(self._meaning)

    def is_name(self, cell: object) -> bool:
        """Asked of every row, so it passes over units, which a header of names has none of."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_HEADER:
            return False
        return _FIELDS.get("".join(_words(_ASIDE.split(cell)[0])), ("",))[0] == "display_name"

    def read(self, cells: Sequence[Any], *, name_at: int | None = None) -> Header:
        """`name_at` makes that column the names, whatever it is headed."""
        texts = ["" if cell is None else str(cell).strip() for cell in cells]
        claims = sorted(
            (meaning[1], at, meaning[0], meaning[2])
            for at, text in enumerate(texts)
            if text and at != name_at and (meaning := self._known_meaning(text))
        )
        labels = _unique(texts)
        columns = [Column(label) for label in labels]
        positions: dict[str, int] = {}
        rivals = []
        for _, at, field, unit in ([] if name_at is None else [(0, name_at, "display_name", None)]) + claims:
            if field not in positions:
                positions[field] = at
                columns[at] = Column(labels[at], field, unit)
            elif field in ("display_name", "price", "weight"):
                rivals.append((labels[at], labels[positions[field]]))
        return Header(tuple(columns), positions, tuple(rivals))

    def _meaning(self, text: str) -> tuple[str, int, str | None] | None:
        """Gives the field, the rank of its spelling, and the unit."""
        if len(text) > _LONGEST_HEADER:
            return None
        main, *asides = _ASIDE.split(text)
        words, aside = _words(main), _words(" ".join(asides))
        if known := _FIELDS.get("".join(words)):
            units = self._units.get(known[0])
            unit = units.find(" ".join(word for word in aside if word not in _FILLERS)) if units else None
            return known[0], known[1], unit
        return self._with_unit(words) or self._with_unit(_words(_CAMEL.sub(" ", main)))

    def _with_unit(self, words: list[str]) -> tuple[str, int, str | None] | None:
        """Reads "Cost in gp", "weight_lb", "GP value" and "GP"."""
        words = [word for word in words if word not in _FILLERS]
        for cut in range(len(words)):
            for name, rest in ((words[:cut], words[cut:]), (words[cut + 1 :], words[: cut + 1])):
                known = _FIELDS.get("".join(name))
                for field, units in self._units.items():
                    if unit := units.find(" ".join(rest)):
                        if known and known[0] == field:
                            return field, known[1], unit
                        # "Silver" or "G" alone is as likely to be some other property.
                        if not name and len(rest) == 1 and rest[0].removesuffix("s") == unit != "g":
                            return field, _LAST, unit
        return None


def _words(text: str) -> list[str]:
    return _WORD.findall(_ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold())))


def _unique(texts: list[str]) -> list[str]:
    labels: dict[str, None] = {}
    for number, text in enumerate(texts, 1):
        label = text or f"column {number}"
        while label in labels:
            label = f"{label} (column {number})"
        labels[label] = None
    return list(labels)
