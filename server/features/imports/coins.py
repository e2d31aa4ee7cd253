"""What coins are called, in the languages that lists are written in."""

from collections.abc import Mapping, Set

from server.features.imports.amounts import Units

_METALS = {"pp": "platinum", "gp": "gold", "ep": "electrum", "sp": "silver", "cp": "copper"}
_IN_FULL = {
    "pp": "platin, platinmünzen, platine, platino, pièces de platine, piezas de platino",
    "gp": "goldmünze, goldmünzen, goldstück, goldstücke, oro, ouro, pièce d'or, pièces d'or, "
    "pieza de oro, piezas de oro, peça de ouro, peças de ouro",
    "ep": "elektrum",
    "sp": "silber, silbermünze, silbermünzen, silberstück, silberstücke, plata, prata, pièce d'argent, "
    "pièces d'argent, pieza de plata, piezas de plata, peça de prata, peças de prata",
    "cp": "kupfer, kupfermünze, kupfermünzen, kupferstück, kupferstücke, cobre, pièce de cuivre, "
    "pièces de cuivre, pieza de cobre, piezas de cobre, peça de cobre, peças de cobre",
}
# Each language's abbreviations, and words in headers that point to it.
_LANGUAGES = (
    ({"pp": "pp", "po": "gp", "pe": "ep", "pa": "sp", "pc": "cp"}, "nom objet prix cout poids valeur"),
    (
        {"ppt": "pp", "pl": "pp", "po": "gp", "pe": "ep", "pp": "sp", "pc": "cp"},
        "nombre nome objeto precio preco coste costo custo valor peso",
    ),
    ({"pm": "pp", "gm": "gp", "em": "ep", "sm": "sp", "km": "cp"}, "gegenstand preis kosten wert gewicht"),
    ({"mp": "pp", "mo": "gp", "me": "ep", "ma": "sp", "mr": "cp"}, "oggetto prezzo"),
    ({"mpt": "pp", "mo": "gp", "me": "ep", "mp": "sp", "mc": "cp"}, "nombre objeto precio coste"),
    ({"пм": "pp", "зм": "gp", "эм": "ep", "см": "sp", "мм": "cp"}, "название предмет цена стоимость"),
)
ABBREVIATIONS = frozenset(word for words, _ in _LANGUAGES for word in words) - _METALS.keys()


def any_coin(coins: Mapping[str, int]) -> Units:
    """The world's coins and every abbreviation, for headers, which are read before the language is known."""
    own = {code.lower() for code in coins}
    return Units(dict.fromkeys(ABBREVIATIONS - own, 0) | dict(coins), _spellings())


def coins_of_file(coins: Mapping[str, int], used: Set[str], header_words: Set[str]) -> Units:
    """The world's coins as one file names them. `used` holds the words beside its prices, in lower case.

    An abbreviation counts if it means the same in every language that fits the whole file.
    """
    plain = Units(coins, _spellings(), setting="coins")
    foreign = (used & ABBREVIATIONS) - {code.lower() for code in coins}
    english = used & {"gp", "sp", "cp", "ep"}
    hinted = [words for words, hints in _LANGUAGES if header_words & set(hints.split())]
    if not foreign:
        # A Spanish list with nothing but "pp" may mean silver, or have kept the English coins.
        is_unclear = not english and "po" not in coins and any(words.get("pp") == "sp" for words in hinted)
        return Units(coins, _spellings(), {"pp": None}, "coins") if is_unclear else plain

    fitting = [words for words, _ in _LANGUAGES if foreign <= words.keys()]
    fitting = fitting or [words for words, _ in _LANGUAGES if len(foreign & words.keys()) > 1]
    if by_headers := [words for words in fitting if words in hinted]:
        fitting = by_headers
    elif {"po", "pp", "pc"} <= used and "pa" not in used:  # A list with gold and copper has silver too.
        fitting = [words for words in fitting if words.get("pp") == "sp"]
    elif len(foreign) == 1 and not any(words[word] == "gp" for words in fitting for word in foreign):
        fitting = []  # By themselves, "5 pc" are as likely pieces, and "5 km" a distance.
    local: dict[str, str | None] = {}
    for word in foreign | ({"pp"} if any("pp" in words for words in fitting) else set()):
        meanings = {words.get(word) for words in fitting} | ({"pp"} if word == "pp" and english else set())
        meaning = meanings.pop() if len(meanings) == 1 else None
        local[word] = meaning and plain.find(meaning)
    return Units(coins, _spellings(), local, "coins")


def _spellings() -> dict[str, list[str]]:
    spellings = {}
    for code, metal in _METALS.items():
        names = [metal, f"{metal} piece", f"{metal} coin", *_IN_FULL[code].split(", ")]
        spellings[code] = [*names, code[0]] if code in ("gp", "sp", "cp") else names
        spellings[metal] = [code, *names]
    return spellings
