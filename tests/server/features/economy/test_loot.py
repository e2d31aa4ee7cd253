"""Treasure in the database: races, ledgers, rollback and archives. The rules are in tests/worlds/economy."""

import pytest

from tests.support.archives import export, import_world, lines_of, text_of
from tests.support.economy import path_of
from tests.support.loot import RING, RING_SECRETS, Dungeon
from tests.support.table import in_bag, inside
from tests.support.waiting import race


def test_players_who_grab_one_heap_get_it_once(server):
    dungeon = Dungeon(server)
    players = mira, tobin = dungeon.mira, dungeon.tobin
    for _ in range(5):
        path = f"/items/{dungeon.add_heap(230)['id']}"
        grabs = [
            lambda: mira.request("POST", "/take-all", {"from": dungeon.floor}),
            lambda path=path: tobin.request("POST", f"{path}/collect", {}),
            lambda path=path: mira.request("POST", f"{path}/collect", {}),
            lambda path=path: tobin.request("POST", f"{path}/share", {}),
        ]
        answers = race(*grabs)
        assert {each.status_code for each in answers} <= {200, 404}
        assert sum(each.is_success and each.json().get("money") != 0 for each in answers) == 1
    assert sum(dungeon.money(player)[0] for player in players) == 2000 + 5 * 230
    for player in players:
        dungeon.assert_books_balance(player, player)


def test_ledgers_logs_and_rollback_keep_a_disguise(server):
    dungeon = Dungeon(server)
    gm, mira = dungeon.gm, dungeon.mira
    dungeon.define("wishes", **RING)
    goblin, stash = dungeon.add_character("Goblin", purse=40), dungeon.add_stash(mira)
    (ring,) = dungeon.add_rings(in_bag(goblin))
    before, log = dungeon.snapshot(), f"/groups/{stash['id']}/stash-log"
    dungeon.take_all(mira, inside(gm.post(f"{path_of(goblin)}/defeat", {})["item"]))
    dungeon.move(mira, ring, stash)
    dungeon.move(mira, ring, in_bag(mira))
    assert [line["direction"] for line in mira.list(log, limit=1)] == ["out", "in"]
    dungeon.assert_books_balance(mira, mira)
    mira.assert_never_received(*RING_SECRETS)

    dungeon.do(gm, "identify", ring)
    for who, reader in ((mira, mira), (mira, gm), (goblin, gm)):
        dungeon.assert_books_balance(who, reader)
    dungeon.roll_back(before["seq"])
    assert (dungeon.snapshot() | {"seq": 0}, mira.list(log)) == (before | {"seq": 0}, [])
    server.assert_audit_passes()


@pytest.fixture(scope="module")
def archive(sqlite_server):
    dungeon = Dungeon(sqlite_server)
    dungeon.define("wishes", **RING)
    dungeon.define("kit", contents=[{"item_key": "herb"}])
    dungeon.add_heap(5, dungeon.add_stash(dungeon.mira))
    dungeon.add_rings(dungeon.floor)
    dungeon.add_place("Cellar", exits=[dungeon.place["id"]])
    dungeon.add_table({"table_id": dungeon.add_table({"money": "1d6"}, name="Inner")["id"]})
    return dungeon.gm, export(dungeon)


@pytest.mark.parametrize(
    ("name", "edit", "fault"),
    [
        ("Coins", lambda each: {"money": 0}, "holds 0"),
        ("Coins", lambda each: {"container": {}}, "is a container"),
        ("Party", lambda each: {"stash": "none"}, "has no stash"),
        ("Tin band", lambda each: {"metadata": {"charges": 3}}, "is disguised, but shows"),
        ("Tin band", lambda each: {"identity": each["identity"] | {"item_key": "lost"}}, "catalogue lacks"),
        (
            "Tin band",
            lambda each: {"identity": each["identity"] | {"avatar_url": "javascript:1"}},
            "avatar_url",
        ),
        ("Cellar", lambda each: {"exit_ids": []}, "known at only one end"),
        ("Kit", lambda each: {"contents": [{"item_key": "kit"}]}, "packed inside itself"),
        ("Kit", lambda each: {"bundle": 0}, "bundle"),
        ("Inner", lambda each: {"rows": [{"table_id": each["id"]}]}, "within itself"),
        ("Inner", lambda each: {"rows": [{"table_id": each["id"] + "x"}]}, "does not exist"),
        ("Inner", lambda each: {"rows": [{"money": "lots"}]}, "malformed at rows[0].money"),
        ("Inner", lambda each: {"rows": [{"money": 1, "weight": 0}]}, "weight"),
    ],
)
def test_an_archive_with_unsound_treasure_is_refused(archive, name, edit, fault):
    gm, data = archive
    header, *lines = lines_of(data)
    entities = (line["entity"] for line in lines if line["kind"] != "stash_line")
    entity = next(each for each in entities if name in (each.get("name"), each.get("display_name")))
    entity |= edit(entity)
    assert fault in import_world(gm, text_of([header, *lines]), status=422)["message"]
