"""The demo's places, people and things: a small mystery that uses every rule of the table.

Only Mira notices the key in the inn. It opens the chest in the cellar, whose logbook points to the
chapel, where the coffer is trapped. The GM's notes tell the rest.
"""

from server.ops.demo.stage import Json, Stage

WORLD_NAME = "The Bell of Gullmere"
INN, CELLAR, MARKET, CHAPEL, COVE = (
    "The Drowned Bell",
    "The Inn's Cellar",
    "Quayside Market",
    "The Tide Chapel",
    "Smugglers' Cove",
)
MIRA, TOBIN, ODO = "Mira Quickwater", "Tobin Ashgrove", "Odo Bramblewick"
PARTY = "The Travellers"
KEY = "Barnacled key"
ODOS_BRIEF = (
    "You are Odo, who keeps the inn at Gullmere. You are cheerful and nosy, and speak in a sentence or two. "
    "You sell what is in your shop, and love to haggle: a good story earns a discount, and flattery a small "
    "one. You give nothing away. If anyone mentions the village bell you go quiet and change the subject. "
    "Note down your promises and deals, and hold your guests to theirs."
)


async def build_the_village(stage: Stage) -> None:
    inn = await _inn(stage)
    await _people(stage, inn)
    await _cellar(stage)
    await _shore(stage)


async def _inn(stage: Stage) -> Json:
    inn = await stage.place(
        INN,
        "Rain drums on the slates and a peat fire mutters in the hearth. The whole village is talking of "
        "one thing: the chapel bell, lost to the sea forty years ago, rang again last night.",
        gm_notes="Start here. Mira's eyes are sharp enough to notice the key; Tobin's are not. "
        "It opens the sea chest in the cellar.",
    )
    await stage.item("Apple tart", "food", inn, "Still warm. Odo is pretending not to count the slices.")
    await stage.item("Coil of rope", "tool", inn, "Fifty feet, tarred against the salt.")
    await stage.item("Storm lantern", "tool", inn, "It burns steadily in any wind.")
    await stage.item("Ship's wheel", "furniture", inn, "Bolted above the hearth.", fixed=True)
    await stage.item(
        KEY,
        "key",
        inn,
        "Wedged behind a loose hearthstone. It smells of low tide and of cellars.",
        visibility=4,
        gm_notes="Odo hid it when the bell rang.",
    )
    basket = await stage.item(
        "Lost-and-found basket",
        "container",
        inn,
        "What guests leave behind. Take what you need.",
        fixed=True,
        container={"is_open": True, "capacity": 8},
    )
    await stage.item(
        "Odd mitten", "clothing", basket, "Knitted for a hand with six fingers.", icon="winter-gloves"
    )
    await stage.item("Bone dice", "trinket", basket, "They land on six rather often.")
    return inn


async def _people(stage: Stage, inn: Json) -> None:
    first, second = stage.players
    await stage.character(
        MIRA,
        inn,
        first,
        vision=2,
        bag_slots=16,
        attributes={"Calling": "Scout", "Hit points": 18, "Might": 9, "Grace": 16, "Wits": 14},
        capacities=[{"name": "Keen eye", "description": "Notices what others walk past."}],
    )
    await stage.item(
        "Oilskin hood", "clothing", stage.on(MIRA, "outfit", slot="head"), "It keeps the rain out."
    )
    await stage.item(
        "Gutting knife",
        "weapon",
        stage.on(MIRA, "bag"),
        "Small and very sharp.",
        metadata={"weapon_bonus": 3},
    )
    pouch = await stage.item(
        "Belt pouch",
        "container",
        stage.on(MIRA, "bag"),
        "Worn soft.",
        container={"is_open": True, "capacity": 4},
    )
    await stage.item("Stick of chalk", "tool", pouch, "For marking the way back.")

    await stage.character(
        TOBIN,
        inn,
        second,
        bag_slots=16,
        attributes={"Calling": "Warden", "Hit points": 26, "Might": 16, "Grace": 10, "Wits": 11},
        capacities=[{"name": "Strong shoulder", "description": "Few locks argue with him for long."}],
    )
    await stage.item(
        "Ash staff", "weapon", stage.on(TOBIN, "hand"), "Shod with iron.", metadata={"weapon_bonus": 4}
    )
    await stage.item(
        "Mail shirt", "armour", stage.on(TOBIN, "outfit", slot="body"), "His aunt's, let out a little."
    )
    await stage.item(
        "Unsigned letter", "document", stage.on(TOBIN, "bag"), "“Come to Gullmere. Trust no bell.”"
    )

    await stage.character(
        ODO,
        inn,
        attributes={"Calling": "Innkeeper", "Manner": "Cheerful, until someone mentions the bell"},
        gm_notes="He rowed the boat on the night the bell was stolen, and has been sorry ever since.",
    )
    await stage.do("update_character", character_id=stage.ids[ODO], brief=ODOS_BRIEF)
    await stage.item("Pewter tankard", "tool", stage.on(ODO, "hand"), "He has been polishing it for an hour.")
    template = await stage.do(
        "create_sheet", name="Smuggler", is_template=True, attributes={"Hit points": 11, "Might": 12}
    )
    party = await stage.do("create_group", name=PARTY)
    stage.ids |= {"Smuggler": template["id"], PARTY: party["id"]}
    for name in (MIRA, TOBIN):
        await stage.do("add_group_member", group_id=party["id"], character_id=stage.ids[name])


async def _cellar(stage: Stage) -> None:
    cellar = await stage.place(
        CELLAR,
        "Casks, cobwebs and an inch of seawater. Someone has dragged a chest out from behind the barrels.",
        gm_notes="A player who forces the chest freezes the cellar until you rule on it and unlock.",
    )
    await stage.item("Cask of cider", "furniture", cellar, "Too heavy to lift, so far.", fixed=True)
    chest = await stage.item(
        "Sea chest",
        "container",
        cellar,
        "Iron-bound oak. The keyhole is crusted with barnacles.",
        fixed=True,
        container={"locked": True, "key_item_id": stage.ids[KEY]},
    )
    await stage.item(
        "Waterstained logbook",
        "document",
        chest,
        "The last entry reads: “We left her tongue in the chapel coffer, so she could never tell on us.”",
    )
    await stage.item("Captain's spyglass", "tool", chest, "Engraved with the initials O. B.")


async def _shore(stage: Stage) -> None:
    market = await stage.place(MARKET, "Striped awnings snap in the wind. The gulls run the place.")
    await stage.item("Fishing net", "tool", market, "Mended so often that it is mostly mend.")

    chapel = await stage.place(
        CHAPEL,
        "The causeway is dry for one hour a day. Under the empty belfry, a coffer waits on the altar.",
        gm_notes=f"The coffer is trapped. When they have the clapper, move them to {COVE}, or unhide it.",
    )
    coffer = await stage.item(
        "Verdigris coffer",
        "container",
        chapel,
        "It has no lock at all, which seems generous.",
        fixed=True,
        container={"freeze_on_open": "place"},
        gm_notes="Opening it lets the sea in and freezes the chapel. Call for a roll, then unlock.",
    )
    await stage.item(
        "Silver clapper",
        "treasure",
        coffer,
        "The bell's tongue. It hums, and pulls to the north.",
        icon="tune-pitch",
    )

    cove = await stage.place(COVE, "Green light, black water, and something huge and bronze.", hidden=True)
    await stage.item("The bell", "treasure", cove, "It has no clapper. So what rang last night?", fixed=True)
    await stage.item(
        "Pearl of the drowned", "treasure", {"type": "world"}, "A reward, for whoever makes the bell whole."
    )
