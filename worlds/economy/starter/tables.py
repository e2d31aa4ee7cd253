"""The fantasy starter's loot tables, kits and stock lists. A table comes after those that it rolls on."""

from typing import NamedTuple

from worlds.table.entities.loot_tables import Mode

Words = tuple[str, str]
"""In English and in French."""


class Row(NamedTuple):
    """Gives an item by its key, a table by `@key`, coins by `$worth` in copper, or else words."""

    gives: str | Words
    quantity: int | str = 1
    odds: int | None = None
    """The weight in a table that picks, and the chance in one that gives each row."""
    disguise: Words | None = None


class Table(NamedTuple):
    name: Words
    mode: Mode
    rows: list[Row]


def _listed(text: str) -> list[Row]:
    """Reads `rope torch:10` as one rope and ten torches."""
    pairs = (word.partition(":") for word in text.split())
    return [Row(key, int(quantity or 1)) for key, _, quantity in pairs]


def _kit(name: Words, gear: str, gold: str) -> Table:
    return Table(name, "each", [*_listed(gear), Row(GOLD, gold)])


COPPER, SILVER, GOLD = "$1", "$10", "$100"
_VIAL = ("Unlabelled vial", "Fiole sans étiquette")

TABLES = {
    "gems": Table(
        ("Gems and valuables", "Gemmes et objets précieux"),
        "pick",
        [
            Row("agate", "1d4", 30),
            Row("silver-ring", 1, 20),
            Row("silver-goblet", 1, 15),
            Row("garnet", "1d2", 12),
            Row("gold-locket", 1, 10),
            Row("pearl", 1, 7),
            Row("ivory-figurine", 1, 3),
            Row("emerald", 1, 2),
            Row("diamond", 1, 1),
        ],
    ),
    "potions": Table(
        ("Unknown potions", "Potions inconnues"),
        "pick",
        [
            Row("potion-of-healing", 1, 10, _VIAL),
            Row("potion-of-climbing", 1, 3, _VIAL),
            Row("potion-of-greater-healing", 1, 2, _VIAL),
            Row("potion-of-water-breathing", 1, 2, _VIAL),
            Row("poison", 1, 2, _VIAL),
            Row("potion-of-invisibility", 1, 1, _VIAL),
        ],
    ),
    "wonders": Table(
        ("Minor wonders", "Petites merveilles"),
        "pick",
        [
            Row("spell-scroll", 1, 8),
            Row("glowstone", 1, 5),
            Row("ring-of-warmth", 1, 3, ("Copper band", "Anneau de cuivre")),
            Row("whispering-boots", 1, 2, ("Soft grey boots", "Bottes grises et souples")),
            Row("keen-longsword", 1, 1, ("Spotless sword", "Épée sans tache")),
            Row("bottomless-bag", 1, 1, ("Patched bag", "Sac rapiécé")),
        ],
    ),
    "clues": Table(
        ("Odd finds", "Trouvailles"),
        "pick",
        [
            Row(("Half of a coin, cut in a zigzag", "Une demi-pièce, coupée en zigzag")),
            Row(("A list of five names, three struck out", "Une liste de cinq noms, dont trois rayés")),
            Row(("A key tagged 'Do not'", "Une clé étiquetée « Surtout pas »")),
            Row(("A child's drawing of this very room", "Un dessin d'enfant de cette pièce même")),
            Row(("A pawn ticket that runs out tomorrow", "Un reçu de gage qui expire demain")),
            Row(("A love letter, never sent", "Une lettre d'amour jamais envoyée")),
            Row(("A wax mould of a signet ring", "L'empreinte en cire d'une chevalière")),
            Row(("A tooth as long as a hand", "Une dent longue comme la main")),
        ],
    ),
    "pockets": Table(
        ("A commoner's pockets", "Poches d'un villageois"),
        "each",
        [
            Row(COPPER, "3d6"),
            Row(SILVER, "1d4", 40),
            Row("apple", 1, 30),
            Row("dice", 1, 15),
            Row("@clues", 1, 10),
        ],
    ),
    "bandit": Table(
        ("A bandit's belongings", "Affaires d'un bandit"),
        "each",
        [
            *_listed("shortsword leather-armor"),
            Row(SILVER, "3d6"),
            Row("rations", "1d3", 60),
            Row("dagger", 1, 50),
            Row("@gems", 1, 10),
            Row("@clues", 1, 20),
        ],
    ),
    "goblin": Table(
        ("A goblin's belongings", "Affaires d'un gobelin"),
        "each",
        [
            Row("dagger"),
            Row(COPPER, "4d6"),
            Row("arrow", "2d4", 50),
            Row("sausage", 1, 30),
            Row("bell", 1, 10),
        ],
    ),
    "supplies": Table(
        ("A crate of supplies", "Caisse de provisions"),
        "pick",
        [
            Row("rations", "2d6", 4),
            Row("torch", "2d6", 3),
            Row("oil", "1d6", 2),
            Row("arrow", "4d10", 2),
            Row("rope", "1d2", 2),
            Row("wine", "1d6", 2),
            Row("wolf-pelt", "1d4", 1),
        ],
    ),
    "chest": Table(
        ("A small chest", "Petit coffre"),
        "each",
        [
            Row(SILVER, "6d10"),
            Row(GOLD, "3d6"),
            Row("@gems", 1, 50),
            Row("@potions", 1, 40),
            Row("@wonders", 1, 10),
        ],
    ),
    "hoard": Table(
        ("A monster's hoard", "Trésor d'un monstre"),
        "each",
        [
            Row("$5000", "4d6"),
            Row("@gems", "2d4"),
            Row("@potions", "1d3"),
            Row("@wonders"),
            Row("@clues", 1, 50),
        ],
    ),
    "fighter": _kit(
        ("Kit: fighter", "Équipement : guerrier"),
        "longsword shield chain-mail light-crossbow crossbow-bolt:20 waterskin explorers-pack",
        "2d6",
    ),
    "rogue": _kit(
        ("Kit: rogue", "Équipement : roublard"),
        "rapier dagger:2 leather-armor thieves-tools cloak waterskin burglars-pack",
        "3d6",
    ),
    "mage": _kit(
        ("Kit: mage", "Équipement : mage"),
        "quarterstaff robe spellbook spell-components waterskin scholars-pack",
        "2d6",
    ),
    "priest": _kit(
        ("Kit: priest", "Équipement : prêtre"),
        "mace shield scale-mail holy-symbol healers-kit holy-water pilgrims-pack",
        "2d6",
    ),
    "ranger": _kit(
        ("Kit: ranger", "Équipement : rôdeur"),
        "longbow arrow:40 quiver shortsword leather-armor cloak waterskin explorers-pack",
        "2d4",
    ),
    "general-store": Table(
        ("Stock: general store", "Stock : bazar"),
        "each",
        _listed(
            "torch:20 candle:50 lantern:3 oil:10 tinderbox:5 rope:5 grappling-hook:2 piton:30 pole:3 "
            "bedroll:4 blanket:5 tent:2 waterskin:6 mess-kit:4 cooking-pot:2 soap:10 chalk:20 "
            "mirror:1 whistle:3 shovel:2 fishing-tackle:2 backpack:4 pouch:5 sack:6 quiver:2 rations:20 "
            "parchment:20 ink:2 map:1 travelling-clothes:3 cloak:3 boots:3 explorers-pack:2 delvers-pack:2 "
            "arrow:60"
        ),
    ),
    "smith": Table(
        ("Stock: smith", "Stock : forgeron"),
        "each",
        _listed(
            "dagger:6 handaxe:4 javelin:6 spear:4 mace:2 shortsword:3 longsword:2 greatsword:1 battleaxe:2 "
            "warhammer:1 halberd:1 light-crossbow:1 arrow:100 crossbow-bolt:60 studded-leather:1 "
            "scale-mail:1 chain-mail:1 shield:3 helmet:3 chain:3 crowbar:2 hammer:3 pickaxe:2 whetstone:6 "
            "chain-shirt:2 padlock:2 manacles:2 caltrops:4"
        ),
    ),
    "apothecary": Table(
        ("Stock: apothecary", "Stock : apothicaire"),
        "each",
        _listed(
            "potion-of-healing:5 potion-of-greater-healing:1 potion-of-climbing:1 antitoxin:3 acid:2 "
            "alchemists-fire:2 bandage:20 healing-herbs:20 burn-salve:5 sleeping-draught:3 smelling-salts:4 "
            "healers-kit:3 empty-vial:12 mortar-and-pestle:1 spell-components:2"
        ),
    ),
    "inn": Table(
        ("Stock: inn", "Stock : auberge"),
        "each",
        _listed(
            "ale:50 wine:20 brandy:4 stew:20 meat-pie:8 bread:20 cheese:10 sausage:10 apple:20 rations:10 "
            "common-room-bed:12 private-room:4 hot-bath:4 stabling:6"
        ),
    ),
}
