"""Disguises, packs and weight."""

from fractions import Fraction

from tests.support.economy import path_of
from tests.support.loot import RING_SECRETS
from tests.support.table import in_bag, inside, worn_by
from worlds.core.paging import EPOCH
from worlds.table.entities.definitions import ItemDefinition
from worlds.table.entities.items import Item
from worlds.table.items.disguises import COVERED
from worlds.table.items.worth import defined_price

# What stays as it is under a disguise: where and how many it is, and what no player is sent anyway.
UNCOVERED = {
    *("id", "created_at", "updated_at", "holder", "visibility", "fixed", "quantity", "container", "money"),
    *("secrets_updated_at", "gm_notes", "key_cut", "identity"),
}


def test_each_field_of_an_item_is_covered_by_a_disguise_or_known_to_be_harmless():
    assert set(Item.__struct_fields__) - UNCOVERED == set(COVERED)


def test_nothing_that_a_player_does_with_a_disguised_item_tells_what_it_is(dungeon):
    gm, mira, tobin = dungeon.gm, dungeon.mira, dungeon.tobin
    watchers = [dungeon.socket(user) for user in (mira, tobin)]
    (rings,) = dungeon.add_rings(in_bag(mira), 5)
    assert (rings["identity"]["name"], rings["identity"]["item_key"]) == ("Ring of Wishes", "wishes")
    dungeon.add_rings(in_bag(mira))
    assert dungeon.bag(mira) == {0: ("Tin band", 5), 1: ("Tin band", 1)}
    dungeon.move(mira, rings, worn_by(mira, "toe"), quantity=1)
    dungeon.move(mira, rings, dungeon.add_stash(mira), quantity=1)
    dungeon.buy(tobin, dungeon.sell(mira, rings, quantity=1))
    dungeon.do(mira, "consume", rings, "insufficient_quantity", quantity=9)
    assert mira.get(f"{path_of(mira)}/inventory")["weight"] == 2
    assert mira.post(f"{dungeon.path}/items/details", {"items": [{"item_key": "wishes"}]}) == {"items": []}

    seen, told = mira.get(f"/items/{rings['id']}"), len(watchers[0].events)
    edits = {"identity": {"name": "Ring of Two Wishes"}, "metadata": {"charges": 2}}
    assert gm.patch(f"/items/{rings['id']}", edits)["identity"]["metadata"] == {"charges": 2}
    assert gm.patch(f"/items/{rings['id']}", {"metadata": {}})["identity"]["metadata"] == {"charges": 2}
    dungeon.do(gm, "disguise", rings, name="Tin band")
    assert (mira.get(f"/items/{rings['id']}"), len(watchers[0].events)) == (seen, told)
    gm.delete(f"{dungeon.path}/item-definitions/wishes", error="definition_in_use")
    for watcher, user in zip(watchers, (mira, tobin), strict=True):
        watcher.assert_agrees()
        user.assert_never_received(*RING_SECRETS, "identity")


def test_identifying_gives_back_the_very_item_fitted_to_its_kind(dungeon):
    gm, mira = dungeon.gm, dungeon.mira
    (plain,) = dungeon.grant(dungeon.floor, wishes=1)
    dungeon.do(gm, "disguise", plain, name="Loop")
    assert dungeon.do(gm, "identify", plain) | {"updated_at": 0} == plain | {"updated_at": 0}
    (rings,) = dungeon.add_rings(worn_by(mira, "toe"), 5)
    watcher = dungeon.socket(mira)
    assert dungeon.do(gm, "identify", rings)["holder"]["slot"] == "finger"
    watcher.wait_for("item.identified", name="Ring of Wishes", previous_name="Tin band")
    assert (dungeon.bag(mira), dungeon.has(mira)) == ({0: ("wishes", 2), 1: ("wishes", 1)}, {"wishes": 5})
    dungeon.do(gm, "identify", rings)
    assert watcher.names == ["item.identified"]
    dungeon.do(gm, "disguise", dungeon.add_heap(1), "validation_error", name="Slag")


def test_a_pack_comes_filled_and_weight_is_what_each_viewer_notices(dungeon):
    gm, mira = dungeon.gm, dungeon.mira
    dungeon.define("bolt", bundle=20, weight=1, price=100, max_stack_size=20, gm_notes="Rusty.")
    dungeon.define(
        "case", weight=2, container={"capacity": 1}, contents=[{"item_key": "bolt", "quantity": 30}]
    )
    dungeon.define("void", weight=5, container={"weightless": True}, contents=[{"item_key": "case"}])
    case, _ = dungeon.grant(in_bag(mira), case=1, void=1)
    assert dungeon.at(case, mira) == [("Bolt", 10), ("Bolt", 20)]
    assert gm.get(f"/items/{case['id']}")["contents"][0]["gm_notes"] == "Rusty."
    dungeon.add_item("Brick", inside(dungeon.add_container("Lining", in_bag(mira))), weight=4, visibility=0)
    dungeon.edit_sheet(mira, carry_limit=10)
    loads = [user.get(f"{path_of(mira)}/inventory") for user in (mira, gm)]
    assert [(load["weight"], load.get("overloaded")) for load in loads] == [(8.5, None), (12.5, True)]
    details = mira.post(f"{dungeon.path}/items/details", {"items": [{"item_key": "bolt"}]})
    assert (details["items"][0]["weight"], mira.get(dungeon.path)["weight_unit"]) == (0.05, "lb")
    mira.assert_never_received("Rusty", "Brick")


def test_the_price_of_one_of_a_bundle_is_exact():
    bolts = ItemDefinition(
        id="", created_at=EPOCH, updated_at=EPOCH, item_key="", display_name="", price=100, bundle=3
    )
    assert defined_price(bolts) == Fraction(100, 3)


def test_packs_within_packs_are_counted_before_anything_is_made(dungeon, monkeypatch):
    dungeon.define("p0")
    for level in range(1, 18):
        dungeon.define(f"p{level}", contents=[{"item_key": f"p{level - 1}", "quantity": 1000}] * 2)
    monkeypatch.delattr("worlds.core.draft.Draft.new_id")
    dungeon.grant(dungeon.floor, arrow=1, p16=1, error="validation_error")
    dungeon.grant(dungeon.floor, p17=1, error="too_deep")
