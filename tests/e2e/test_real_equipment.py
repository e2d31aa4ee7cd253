import json
import random
from functools import partial

from tests.support.table import in_bag, in_hand, inside, transfer_body, worn_by
from tests.support.waiting import race

MOVES_EACH = 60
# What a player may be told when others got there first, or there is no room.
EXPECTED_REFUSALS = {"not_found", "holder_mismatch", "no_free_hand", "bag_full", "container_cycle"}


def test_a_party_loots_the_whole_srd_equipment_list_at_once(table, srd_equipment_path):
    equipment = json.loads(srd_equipment_path.read_text(encoding="utf-8"))
    assert len(equipment) == 237
    players = [table.mira, table.tobin, table.add_player("Wren"), table.add_player("Ash", bag_slots=3)]
    screens = [table.socket(player) for player in players]
    gm_screen = table.sse(table.gm)

    def create(entry):
        fields = {"description": "\n".join(entry.get("desc", [])), "metadata": entry}
        if entry.get("contents"):
            return table.add_container(entry["name"], **fields)
        return table.add_item(entry["name"], type=entry["equipment_category"]["index"], **fields)

    made = [create(entry) for entry in equipment]
    packs = [item for item in made if item["type"] == "container"]

    def loot(seed, player, screen):
        """Acts on what the player's own screen shows, which may be a moment out of date."""
        dice, moved = random.Random(seed), 0
        for _ in range(MOVES_EACH):
            seen = list(screen.state["items"].values())
            item = dice.choice(seen if dice.random() < 0.5 else seen[:8])  # The first few are fought over.
            holders = [table.floor, in_bag(player), worn_by(player), inside(dice.choice(packs))]
            to = dice.choice([*holders, in_hand(dice.choice(players))])
            if (to["type"], to["id"]) == (item["holder"]["type"], item["holder"]["id"]):
                continue
            answer = player.request("POST", "/transfers", transfer_body(item, item["holder"], to))
            assert answer.is_success or answer.json()["error"] in EXPECTED_REFUSALS, answer.text
            moved += answer.is_success
        return moved

    for screen in screens:
        screen.catch_up()
    moved = sum(
        race(*[partial(loot, seed, *pair) for seed, pair in enumerate(zip(players, screens, strict=True))])
    )
    assert moved > MOVES_EACH

    for screen in (*screens, gm_screen):
        screen.assert_agrees()
    assert gm_screen.names.count("item.transferred") == moved
    stored = {item["id"]: item["metadata"] for item in table.gm.list(f"{table.path}/items")}
    assert stored == {item["id"]: entry for item, entry in zip(made, equipment, strict=True)}
    assert set(stored) == {item_id for screen in screens for item_id in screen.state["items"]}
