"""Something to plunder within a minute: coins in the inn, a body in its cellar, and the party's stash."""

from server.ops.demo.stage import Stage
from server.ops.demo.village import CELLAR, INN, PARTY

SMUGGLER = "Drowned smuggler"
VIAL = {"name": "Cloudy vial", "description": "Something green turns slowly inside."}


async def leave_the_treasure(stage: Stage) -> None:
    await stage.do(
        "create_item",
        name="Abandoned winnings",
        description="The dice players left in a hurry when the bell rang.",
        holder={"type": "place", "id": stage.ids[INN]},
        money=235,
    )
    await stage.do("update_group", group_id=stage.ids[PARTY], stash="open")
    stash = {"type": "group", "id": stage.ids[PARTY]}
    await stage.do("grant", to=stash, items=[{"item_key": "torch", "quantity": 2}], money=500)

    pockets = await stage.do(
        "create_loot_table",
        name="A smuggler's pockets",
        rolls="1d3",
        unique=True,
        rows=[
            {"weight": 4, "money": "(2d6)*10"},
            {"weight": 3, "item_key": "trail-bread", "quantity": "1d3"},
            {"weight": 2, "item_key": "arrow", "quantity": "2d6"},
            {"weight": 1, "item_key": "healing-draught", "disguise": VIAL},
            {"weight": 1, "text": "A tide table, with tomorrow's date circled"},
        ],
    )
    await stage.do("update_sheet", sheet_id=stage.ids["Smuggler"], loot_table_id=pockets["id"])

    await stage.character(SMUGGLER, {"type": "place", "id": stage.ids[CELLAR]}, purse=1180)
    gear = [
        {"item_key": "longsword", "quantity": 1, "quality_level": "worn"},
        {"item_key": "healing-draught", "quantity": 1, "disguise": VIAL},
    ]
    await stage.do("grant", to=stage.on(SMUGGLER, "bag"), items=gear)
    body = (await stage.do("defeat_character", character_id=stage.ids[SMUGGLER]))["item"]
    await stage.do(
        "update_item",
        item_id=body["id"],
        description="Face down in the seawater, with both hands over his ears.",
        gm_notes="Identify the cloudy vial when someone dares to taste it.",
    )
