"""The arena is open, with a lobby short enough for a visitor who is alone."""

from server.ops.demo.stage import Stage

PRIZE_WEIGHTS = {"healing-draught": 6, "travel-cloak": 3, "brass-compass": 1}


async def open_the_arena(stage: Stage) -> None:
    prizes = [{"item_key": key, "weight": weight} for key, weight in PRIZE_WEIGHTS.items()]
    await stage.do("update_world", arena={"enabled": True, "lobby_seconds": 10, "prizes": prizes})
