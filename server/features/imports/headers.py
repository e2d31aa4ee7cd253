"""What a row of headers says about its columns."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from msgspec import Struct

from server.features.imports.amounts import MEASURES
from server.features.imports.coins import ABBREVIATIONS, any_coin
from server.features.imports.model import quoted

# Best first: where two columns could be one field, the earlier spelling wins. Spacing is ignored.
_SPELLINGS = {
    "display_name": "displayname name itemname item items title names nom nombre nome naam gegenstand "
    "название 名前 名称 objet objeto oggetto bezeichnung предмет",
    "item_key": "itemkey key index id itemid slug",
    "price": "price cost value itemprice itemcost itemvalue baseprice basecost basevalue unitprice unitcost "
    "costquantity marketprice buyprice prices costs worth "
    "preis kosten prix cout precio prezzo preco prijs цена "
    "coste costo custo wert valeur valor стоимость",
    "weight": "weight wt itemweight unitweight gewicht poids peso вес",
    "description": "description desc itemdescription descr beschreibung descripcion descrizione "
    "descricao описание",
    "category": "category equipmentcategory equipmentcategories itemcategory type itemtype "
    "kategorie categorie categoria typ tipo тип",
    "stackable": "stackable",
    "max_stack_size": "maxstacksize maxstack stacksize",
    "equip_slot": "equipslot equipmentslot",
    "bundle": "bundle bundlesize",
    "gm_notes": "gmnotes dmnotes gmnote dmnote",
}
FIELDS = tuple(_SPELLINGS)
_FIELDS = {
    unicodedata.normalize("NFKD", spelling): (field, rank)
    for field, spellings in _SPELLINGS.items()
    for rank, spelling in enumerate(spellings.split())
}
_COIN_COLUMNS = frozenset({"unit", "coin", "currency", "costunit", "priceunit", "denomination"})
_NEAR_MISSES = {"name": "display_name", "price": "price", "weight": "weight"} | dict.fromkeys(
    ["cost", "preis", "kosten", "prix", "cout", "precio", "coste", "preco", "prezzo"], "price"
)
_PRIVATE = frozenset({"gm", "dm", "gmnotes", "dmnotes", "secret", "secrets", "private", "hidden"})
_FILLERS = frozenset({"in", "en", "each", "ea"})
_LAST = 99  # The rank of a header that is only a unit, such as "GP".
_LONGEST_HEADER = 60
_WORDS_IN_A_HEADER = 3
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
    columns: tuple[Column, ...]
    positions: dict[str, int]
    """The column of each field."""
    coin_at: int | None
    """A column that may say which coin each row's price is in."""
    remarks: tuple[str, ...]
    """What the GM should be told of how the headers were understood."""


class HeaderReader:
    """Reads headers for a world, whose coins they may name."""

    def __init__(self, coins: Mapping[str, int]) -> None:
        self._units = {"price": any_coin(coins), "weight": MEASURES}
        self._own_coins = {code.lower() for code in coins}
        self._known_meaning = lru_cache(maxsize=4096)(self._meaning)

    def is_name(self, cell: object) -> bool:
        """Asked of every row, so it passes over units, which a header of names has none of."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_HEADER:
            return False
        return _FIELDS.get("".join(_words(_ASIDE.split(cell)[0])), ("",))[0] == "display_name"

    def read(self, cells: Sequence[Any], *, name_at: int | None = None) -> Header:
        """`name_at` makes that column the names, whatever it is headed."""
        texts = ["" if cell is None else str(cell).strip() for cell in cells]
        # "PA" or "GM" alone is some other property, unless its fellow coins have columns too.
        foreign = {text.lower() for text in texts} & ABBREVIATIONS
        no_coins = set() if "po" in foreign or {"gm", "sm"} <= foreign else foreign - self._own_coins
        claims = sorted(
            (meaning[1], at, meaning[0], meaning[2])
            for at, text in enumerate(texts)
            if text
            and at != name_at
            and text.lower() not in no_coins
            and (meaning := self._known_meaning(text))
        )
        columns = [Column(label) for label in _unique(texts)]
        positions: dict[str, int] = {}
        remarks = []
        if name_at is not None:
            claims.insert(0, (0, name_at, "display_name", None))
            remarks.append(f"No column is headed Name, so {quoted(columns[name_at].label)} gave the names.")
        has_coin_columns = all(rank == _LAST for rank, _, field, _ in claims if field == "price")
        for _, at, field, unit in claims:
            label, winner = columns[at].label, columns[positions.setdefault(field, at)].label
            if label == winner or (field == "price" and has_coin_columns):
                columns[at] = Column(label, field, unit)
                if label != winner:
                    remarks.append(
                        "Several columns give the price. They are added up, "
                        "unless each states it in another coin."
                    )
                elif field == "weight" and not unit and _ASIDE.search(label):
                    remarks.append(
                        f"The unit of {quoted(label)} is not known, so its numbers were kept as they are."
                    )
            elif field in _NEAR_MISSES.values():
                remarks.append(f"Column {quoted(winner)} was used, and {quoted(label)} became an attribute.")

        coin_at = None
        for at, text in enumerate(texts):
            if text and len(text) <= _LONGEST_HEADER and not columns[at].field:
                if "price" in positions and "".join(_words(text)) in _COIN_COLUMNS:
                    coin_at = at
                elif _PRIVATE.intersection(_words(text)):
                    remarks.append(
                        f"{quoted(text)} became an attribute, which players see on the items that they see."
                    )
                elif (near := near_miss(text)) in ("price", "weight") and near not in positions:
                    remarks.append(
                        f"{quoted(text)} became an attribute. If it is the {near}, head it {near.title()}."
                    )
        return Header(tuple(columns), positions, coin_at, tuple(remarks))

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


def header_words(header: Header) -> set[str]:
    return {word for column in header.columns if column.field for word in _words(column.label)}


def near_miss(cell: object) -> str | None:
    """The field that a header such as "Weapon name" or "Mana cost" may or may not be."""
    words = _words(_CAMEL.sub(" ", cell)) if isinstance(cell, str) and len(cell) <= _LONGEST_HEADER else ()
    fields = (_NEAR_MISSES[word] for word in words if word in _NEAR_MISSES)
    return next(fields, None) if len(words) <= _WORDS_IN_A_HEADER else None


@lru_cache(maxsize=4096)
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
