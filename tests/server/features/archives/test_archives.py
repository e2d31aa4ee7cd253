import gzip
import threading

from tests.support.archives import but_for_ids, export, import_world, lines_of, text_of
from tests.support.chats import heard_by, open_chat, say
from tests.support.processes import ROOT
from tests.support.table import in_bag, in_hand, inside, transfer_body
from tests.support.waiting import race


def test_a_campaign_goes_on_in_its_new_world(table):
    key = table.add_item("Key", in_hand(table.mira))
    chest = table.add_container(lid={"locked": True, "key_item_id": key["id"]})
    table.add_item("Gem", inside(chest))
    whisper = open_chat(table, table.mira, "dm")
    say(table.mira, whisper, "I have the key", actor_id=table.mira.character_id)
    heir = table.server.user("heir")
    world = import_world(heir, export(table), status=201)
    path = f"/worlds/{world['id']}"

    def renamed(old_id):
        return old_id.replace(table.id, world["id"])

    assert (world["name"], world["owner_user_id"]) == ("Test world", heir.id)
    snapshot = heir.snapshot(world["id"])
    assert [member["user_id"] for member in snapshot["members"]] == [heir.id]
    assert [(each["type"], each["user_id"]) for each in snapshot["characters"]] == [("PC", None)] * 2
    for name in ("places", "sheets", "items", "chats", "classifiers"):
        assert but_for_ids(snapshot[name], world["id"]) == but_for_ids(table.snapshot()[name], table.id)
    assert [entry["event"] for entry in heir.list(f"{path}/history")] == ["world.imported"]
    table.gm.get(path, error="not_found")

    table.tobin.post(f"/invitations/{heir.post(f'{path}/invitations', {})['token']}/accept", {})
    heir.patch(f"/characters/{renamed(table.mira.character_id)}", {"user_id": table.tobin.id})
    assert table.tobin.post(f"/items/{renamed(chest['id'])}/open", {})["outcome"] == "opened"
    assert heard_by(table.tobin, {"id": renamed(whisper["id"])}) == ["I have the key"]
    assert table.gm.get(f"/items/{chest['id']}")["container"]["is_open"] is False


def test_users_text_stays_exact_even_where_it_quotes_an_id(table):
    place_id, awkward = table.place["id"], "{0} %s <b> \r\n\u2028\\u0000 \ufeff ᚠ 🎲"
    metadata = {"place_id": place_id, place_id: [1, 1.0, True, None, -(2**70)], "user_id": table.mira.id}
    item = table.add_item(place_id, description=awkward, gm_notes=table.id, metadata=metadata)
    say(table.mira, open_chat(table, table.mira, "world"), place_id)
    copy = table.gm.snapshot(import_world(table.gm, export(table))["id"])
    for field in ("name", "description", "gm_notes", "metadata"):
        assert repr(copy["items"][0][field]) == repr(item[field])
    assert heard_by(table.gm, copy["chats"][0]) == [place_id]


def test_an_archive_names_no_account_and_only_a_gm_gets_one(table):
    table.gm.post(f"{table.path}/webhooks", {"url": "https://hooks.example/in"})
    say(table.mira, open_chat(table, table.mira, "world"), "Hello")
    table.gm.patch(table.path, {"name": 'Æsir\r\nSet-Cookie: "a/b"'})
    response = table.gm.request("GET", f"{table.path}/export")
    assert response.headers["content-type"] == "application/gzip"
    assert response.headers["content-disposition"].endswith("''%C3%86sir-Set-Cookie-a-b.worldkeep")
    text = gzip.decompress(response.content).decode()
    assert not any(secret in text for secret in (table.gm.id, table.mira.id, "hooks.example", "invitation"))
    table.mira.get(f"{table.path}/export", error="forbidden")
    table.server.user().get(f"{table.path}/export", error="not_found")
    import_world(table.server.caller(), response.content, error="missing_token")


def test_a_retried_import_makes_one_world(table):
    data, heir = export(table), table.server.user("heir")
    once = {"headers": {"Idempotency-Key": "once"}, "params": {"name": "Second table"}}
    first, second = race(*[lambda: import_world(heir, data, status=201, **once)] * 2)
    assert first == second
    table.add_item()
    import_world(heir, export(table), error="request_id_reused", **once)
    assert [world["name"] for world in heir.list("/worlds")] == ["Second table"]


def test_an_export_is_one_moment_of_a_busy_world(table):
    pair = [table.add_item(name) for name in ("Left", "Right")]
    enough = threading.Event()

    def move_both_to_and_fro():
        here, there = table.floor, in_bag(table.mira)
        while not enough.is_set():
            table.mira.post(
                "/transfers/batch", {"transfers": [transfer_body(each, here, there) for each in pair]}
            )
            say(table.mira, chat, "Again")
            here, there = there, here

    def export_often():
        try:
            return [lines_of(export(table)) for _ in range(15)]
        finally:
            enough.set()

    chat = open_chat(table, table.mira, "world")
    for header, *lines in race(export_often, move_both_to_and_fro)[0]:
        assert header["entities"] == len(lines)
        assert len({line["entity"]["holder"]["id"] for line in lines if line["kind"] == "item"}) == 1


def test_history_lists_part_of_a_large_import_and_gives_all_on_request(table):
    table.add_item()
    header, *lines = lines_of(export(table))
    lantern = next(line["entity"] for line in lines if line["kind"] == "item")
    lines += [{"kind": "item", "entity": lantern | {"id": f"{table.id}copy{n}"}} for n in range(1100)]
    data = text_of([header | {"entities": len(lines)}, *lines])
    world_id = import_world(table.gm, data)["id"]
    last = f"{world_id}copy1099"
    (entry,) = table.gm.list(f"/worlds/{world_id}/history", entity_type="item", entity_id=last)
    assert (len(entry["changes"]), entry["changes"][0]["entity_id"]) == (1000, last)
    assert len(table.gm.get(f"/history/{entry['id']}")["changes"]) == entry["change_count"] > 1100


def test_the_manuals_example_is_an_archive(sqlite_server):
    manual = (ROOT / "docs" / "programming" / "history.md").read_text()
    example = manual.partition("### The format")[2].split("```")[1].removeprefix("json")
    user = sqlite_server.user()
    snapshot = user.snapshot(import_world(user, example)["id"])
    assert [each["name"] for each in snapshot["places"]] == ["Tavern"]
    assert [each["kind"] for each in snapshot["chats"]] == ["world"]
