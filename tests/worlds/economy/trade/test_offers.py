"""Offers between two characters: who sees them, what completes them, and what ends them."""

import pytest

from tests.support.economy import path_of
from tests.support.loot import RING, RING_SECRETS
from tests.support.table import in_bag, in_hand, inside


def test_a_swap_is_agreed_on_its_latest_revision_and_nobody_else_hears(bazaar):
    mira, tobin, wren = bazaar.mira, bazaar.tobin, bazaar.add_player("Wren")
    streams = [bazaar.socket(user) for user in (mira, tobin, wren)]
    first = bazaar.offer(mira, tobin, (bazaar.give(mira, "bolt", 30), 12), ask_money=300)
    assert (first["status"], [side["money"] for side in first["sides"]]) == ("open", [0, 300])
    assert bazaar.accept(mira, first)["status"] == "open"
    bazaar.accept(wren, first, error="not_found")
    second = bazaar.answer(tobin, first, bazaar.give(tobin, "rope"), money=40)
    assert [side["accepted"] for side in second["sides"]] == [False, True]
    bazaar.accept(mira, first, error="offer_changed")
    assert bazaar.accept(mira, second)["status"] == "completed"
    assert (bazaar.has(mira), bazaar.has(tobin)) == ({"bolt": 18, "rope": 1}, {"bolt": 12})
    assert (bazaar.money(mira), bazaar.money(tobin)) == ((1040, 0), (960, 0))
    bazaar.accept(mira, second, error="offer_closed")
    tobin.post(f"/offers/{first['id']}/decline", {}, error="offer_closed")
    for stream in streams:
        stream.assert_agrees()
    assert streams[2].names == []


def test_goods_that_are_only_put_up_cannot_be_taken_until_their_owner_accepts(bazaar):
    mira, tobin = bazaar.mira, bazaar.tobin
    watcher, rope = bazaar.socket(mira), bazaar.give(tobin, "rope")

    def standing(offer):
        return offer["status"], *(side["accepted"] for side in offer["sides"])

    offer = bazaar.offer(mira, tobin, bazaar.give(mira, "dagger"), accept=False)
    assert standing(offer) == ("open", False, False)
    bazaar.accept(bazaar.gm, offer, error="validation_error")
    for _ in range(2):
        assert standing(bazaar.accept(tobin, offer)) == ("open", False, True)
    watcher.wait_for("offer.updated", revision=1, acceptor_ids=[tobin.character_id])
    offer = bazaar.answer(tobin, offer, rope, accept=False)
    assert standing(bazaar.accept(mira, offer)) == ("open", True, False)
    emptied = bazaar.answer(tobin, offer, accept=False)
    assert standing(bazaar.accept(tobin, emptied)) == ("open", False, True)
    assert (bazaar.has(mira), bazaar.has(tobin)) == ({"dagger": 1}, {"rope": 1})

    offer = bazaar.answer(tobin, offer, rope, accept=False)
    bazaar.accept(mira, offer)
    assert standing(bazaar.accept(tobin, offer)) == ("completed", True, True)
    assert (bazaar.has(mira), bazaar.has(tobin)) == ({"rope": 1}, {"dagger": 1})
    watcher.assert_agrees()
    unanswered = bazaar.offer(mira, tobin, money=1)
    assert standing(bazaar.gm.post(f"/offers/{unanswered['id']}/reject", {})) == ("rejected", True, False)


def test_an_answer_does_not_accept_a_side_that_was_emptied_just_before(bazaar):
    mira, tobin = bazaar.mira, bazaar.tobin
    seen = bazaar.offer(mira, tobin, bazaar.give(mira, "dagger"), ask_money=300)
    emptied = bazaar.answer(mira, seen)
    bazaar.answer(tobin, seen, money=200, revision=seen["revision"], error="offer_changed")
    assert bazaar.answer(tobin, seen, revision=emptied["revision"])["revision"] == 3


@pytest.mark.parametrize("upset", ["renamed", "stowed", "walked off"])
def test_both_parties_can_tell_that_another_event_ended_their_offer(bazaar, upset):
    mira, tobin = bazaar.mira, bazaar.tobin
    dagger, sack = bazaar.give(mira, "dagger"), bazaar.add_container("Sack", in_bag(mira))
    offer = bazaar.offer(mira, tobin, dagger)
    watchers = {user: bazaar.socket(user) for user in (mira, tobin)}
    if upset == "renamed":
        mira.patch(f"/items/{dagger['id']}", {"name": "Sting"})
    elif upset == "stowed":
        bazaar.move(mira, dagger, inside(sack))
    else:
        bazaar.walk(mira, bazaar.add_place())
    for user, watcher in watchers.items():
        watcher.assert_agrees()
        assert watcher.events[-1]["changes"]["remove"]["offers"] == [offer["id"]]
        ended = user.get(f"/offers/{offer['id']}")
        reason = "party_left" if upset == "walked off" else "item_changed"
        assert (ended["status"], ended["reason"]) == ("cancelled", reason)
    tobin.assert_never_received("Sting", "Sack")


def test_what_cannot_be_paid_or_carried_moves_nothing_and_freed_room_counts(bazaar):
    ada, bo = (bazaar.add_player(name, bag_slots=1) for name in ("Ada", "Bo"))
    dagger, rope = bazaar.give(ada, "dagger"), bazaar.give(bo, "rope")
    offer = bazaar.offer(ada, bo, dagger, money=1777)
    assert "missing" not in bazaar.accept(bo, offer, error="insufficient_balance")["details"]
    offer = bazaar.answer(ada, offer, dagger, money=7)
    bazaar.accept(bo, offer, error="bag_full")
    assert (bazaar.fate(offer), bazaar.has(ada), bazaar.money(ada)) == ("open", {"dagger": 1}, (1000, 0))
    bazaar.accept(ada, bazaar.answer(bo, offer, rope))
    assert (bazaar.has(ada), bazaar.has(bo)) == ({"rope": 1}, {"dagger": 1})


def test_offered_things_show_as_they_would_on_the_floor(bazaar):
    mira, tobin, gm = bazaar.mira, bazaar.tobin, bazaar.gm
    bazaar.define("wishes", **RING)
    bazaar.edit_sheet(mira, vision=0)
    sack, box = bazaar.add_container("Sack", in_bag(mira)), bazaar.add_container("Box", in_bag(mira), {})
    (ring,) = bazaar.add_rings(inside(sack))
    bazaar.add_item("Needle", inside(sack), visibility=2)
    bazaar.add_item("Viper", inside(box))
    watcher, offer = bazaar.socket(tobin), bazaar.offer(mira, tobin, sack, box)

    def contents(user):
        items = user.get(f"/offers/{offer['id']}")["sides"][0]["items"]
        return [sorted(inner["name"] for inner in item.get("contents", ())) for item in items]

    assert (contents(mira), contents(tobin)) == ([["Needle", "Tin band"], []], [["Tin band"], []])
    gm.patch(f"/items/{ring['id']}", {"identity": {"name": "Ring of Woe"}, "gm_notes": "Cursed"})
    bazaar.move(mira, sack, in_hand(mira))
    assert bazaar.accept(tobin, offer)["status"] == "completed"
    watcher.assert_agrees()
    tobin.assert_never_received("Needle", "Viper", "Woe", "Cursed", *RING_SECRETS)


UPSETS = {
    "renamed": lambda b: b.mira.patch(f"/items/{b.sack['id']}", {"name": "Bag of Holding"}),
    "dropped": lambda b: b.move(b.mira, b.sack, b.floor),
    "emptied": lambda b: b.move(b.mira, b.gem, in_bag(b.mira)),
    "filled": lambda b: b.add_item("Viper", inside(b.sack)),
    "eaten from": lambda b: b.do(b.mira, "consume", b.gem),
    "shut away": lambda b: b.do(b.mira, "close", b.trunk),
    "dropped in its trunk": lambda b: b.move(b.mira, b.trunk, b.floor),
    "deleted with its trunk": lambda b: b.gm.delete(f"/items/{b.trunk['id']}?contents=delete"),
    "party_left: walked off": lambda b: b.walk(b.mira, b.add_place()),
    "party_left: defeated": lambda b: b.gm.post(f"{path_of(b.odo)}/defeat", {}),
    "party_left: deleted": lambda b: b.gm.delete(path_of(b.odo)),
    "timeout: an hour old": lambda b: b.pass_time(hours=1, seconds=1),
}


@pytest.mark.parametrize("upset", UPSETS)
def test_an_offer_ends_when_it_is_no_longer_true(bazaar, upset):
    bazaar.trunk = bazaar.add_container("Trunk", in_bag(bazaar.mira))
    bazaar.sack = bazaar.add_container("Sack", inside(bazaar.trunk))
    bazaar.gem = bazaar.add_item("Gem", inside(bazaar.sack))
    watcher, offer = bazaar.socket(bazaar.mira), bazaar.offer(bazaar.mira, bazaar.odo, bazaar.sack)
    bazaar.add_item("Sock", inside(bazaar.trunk))
    assert bazaar.fate(offer) == "open"
    UPSETS[upset](bazaar)
    assert bazaar.fate(offer) == (upset.partition(":")[0] if ":" in upset else "item_changed")
    bazaar.accept(bazaar.gm, offer, error="offer_closed")
    watcher.assert_agrees()


def test_contents_too_long_to_list_are_counted_if_they_are_in_sight(bazaar):
    mira, tobin = bazaar.mira, bazaar.tobin
    sacks = [bazaar.add_container("Sack", in_bag(mira)) for _ in range(2)]
    for sack in sacks:
        for _ in range(30):
            bazaar.add_item("Book", inside(sack), description="x" * 50_000)
    bazaar.add_item("Secret book", inside(sacks[1]), description="x" * 50_000, visibility=0)
    watcher, offer = bazaar.socket(tobin), bazaar.offer(mira, tobin, *sacks)

    def counts(user):
        items = user.get(f"/offers/{offer['id']}")["sides"][0]["items"]
        return [(len(item.get("contents", ())), item["more_contents"]) for item in items]

    assert (counts(tobin), counts(bazaar.gm)) == ([(11, 19), (11, 19)], [(11, 19), (11, 20)])
    watcher.assert_agrees()
    bazaar.accept(tobin, offer)
    assert bazaar.holder_of(sacks[1])["id"] == tobin.character_id


def test_what_cannot_be_offered(bazaar):
    mira, tobin = bazaar.mira, bazaar.tobin
    sack = bazaar.add_container("Sack", in_bag(mira))
    gem = bazaar.add_item("Gem", inside(sack))
    bazaar.offer(mira, mira, error="validation_error")
    bazaar.offer(mira, tobin, gem, gem, error="validation_error")
    bazaar.offer(mira, tobin, gem, sack, error="validation_error")
    bazaar.offer(mira, tobin, (gem, 2), error="insufficient_quantity")
    bazaar.offer(mira, tobin, bazaar.add_item(), error="forbidden")
    bazaar.offer(mira, bazaar.add_character("Hermit", place=bazaar.add_place()), error="not_found")
    offers = [bazaar.offer(mira, tobin, gem) for _ in range(10)]
    bazaar.offer(mira, tobin, error="limit_reached")
    bazaar.offer(tobin, mira)

    bazaar.gm.post(f"{bazaar.path}/lock", {"scope": {"characters": [tobin.character_id]}})
    bazaar.accept(tobin, offers[0], error="world_locked")
    # A lock on the other party must not pin what was offered to them.
    bazaar.move(mira, gem, bazaar.floor)
    assert len(mira.list(f"{bazaar.path}/offers")) == 1


def test_with_approval_an_accepted_offer_waits_for_the_gm(bazaar):
    mira, tobin, gm = bazaar.mira, bazaar.tobin, bazaar.gm
    gm.patch(bazaar.path, {"trades_need_approval": True})
    rope = bazaar.give(mira, "rope")
    bazaar.accept(tobin, bazaar.offer(mira, tobin, rope, ask_money=5000), error="insufficient_balance")
    for ruling, status, has in (("reject", "rejected", {}), ("approve", "completed", {"rope": 1})):
        offer = bazaar.offer(mira, tobin, rope, ask_money=5)
        gm.post(f"/offers/{offer['id']}/approve", {}, error="not_accepted")
        assert bazaar.accept(tobin, offer, status=202)["status"] == "pending"
        bazaar.answer(mira, offer, error="trade_in_progress")
        bazaar.pass_time(hours=2)
        assert (bazaar.has(tobin), bazaar.money(tobin)) == ({}, (1000, 0))
        for _ in range(2):
            assert gm.post(f"/offers/{offer['id']}/{ruling}", {})["status"] == status
        assert bazaar.has(tobin) == has
