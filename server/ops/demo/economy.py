"""Purses, provisions, a shop in the inn and a stall in the market."""

from server.ops.demo.stage import Stage
from server.ops.demo.village import MARKET, MIRA, ODO, TOBIN

TRADER = "Hesper Tull"
# By character: money in copper, stamps, and provisions by key.
BELONGINGS: dict[str, tuple[int, int, dict[str, int]]] = {
    MIRA: (3240, 2, {"arrow": 14, "moonleaf": 4, "trail-bread": 2, "dagger": 1}),
    TOBIN: (4875, 2, {"torch": 3, "trail-bread": 5, "travel-cloak": 1}),
    ODO: (1260, 0, {"trail-bread": 12}),
    TRADER: (20_000, 0, {"healing-draught": 2, "arrow": 20}),
}
# The key, the quantity, the quality level and the price of the lot.
STALL = (
    ("healing-draught", 1, None, 2500),
    ("arrow", 20, None, 100),
    ("torch", 5, None, 10),
    ("moonleaf", 3, None, 850),
    ("longsword", 1, "worn", 900),
    ("longsword", 1, "masterwork", 6000),
    ("brass-compass", 1, None, 1200),
)


async def open_the_market(stage: Stage) -> None:
    await stage.character(
        TRADER,
        {"type": "place", "id": stage.ids[MARKET]},
        attributes={"Calling": "Chandler", "Manner": "Counts your coins before you do"},
        gm_notes="Half of her stock washed up after the bell rang. She would rather not say where.",
    )
    for key, quantity, quality_level, price in STALL:
        lot = {"item_key": key, "quantity": quantity, "quality_level": quality_level}
        granted = await stage.do(
            "grant", to=stage.on(TRADER, "bag"), items=[lot], comment="Stock for the stall"
        )
        await stage.do("create_listing", item_id=granted["items"][0]["id"], price=price)
    for name, (money, stamps, provisions) in BELONGINGS.items():
        await stage.do(
            "adjust",
            character_id=stage.ids[name],
            items=[{"item_key": key, "quantity_change": quantity} for key, quantity in provisions.items()],
            money=money,
            stamps=stamps,
            reason="What they have when the story begins",
        )


async def open_the_shop(stage: Stage) -> None:
    await stage.do(
        "put_shop",
        max_discount=20,
        character_id=stage.ids[ODO],
        discounts={stage.ids[TOBIN]: 10},
        restock={"every_days": 7},
        lines=[
            {"item_key": "arrow", "quantity": 60},
            {"item_key": "rope", "quantity": 3},
            {"item_key": "torch"},
            {"item_key": "trail-bread"},
            {"item_key": "travel-cloak", "quantity": 2},
            {"item_key": "healing-draught", "quantity": 1, "price": 3000},
            {"item_key": "lodging", "service": True},
            {"item_key": "brass-compass", "quantity": 1, "hidden": True},
        ],
    )
