"""Long lists, crowds and long absences take short cuts, which must give what the plain way gives."""

from realtime import replay
from tests.support.table import in_bag, in_hand, in_place, inside
from worlds.core import paging, reader


def names(entries):
    return [entry["name"] for entry in entries]


def test_a_long_list_pages_as_a_short_one_does_while_it_changes(table, monkeypatch):
    cellar = table.add_place()
    items = [
        table.add_item(
            f"Thing {n}", in_place(cellar) if n % 3 == 0 else None, visibility=1 if n % 5 == 0 else 10
        )
        for n in range(30)
    ]
    path = f"{table.path}/items"

    def lists():
        asked = [(table.gm, {}), (table.mira, {}), (table.gm, {"holder": f"place:{cellar['id']}"})]
        return [names(user.list(path, limit=4, **query)) for user, query in asked]

    for change in (
        lambda: None,
        lambda: table.gm.delete(f"/items/{items[7]['id']}"),
        lambda: table.add_item("Latecomer", in_place(cellar)),
        lambda: table.gm.post(f"{table.path}/rollback", {"seq": table.snapshot()["seq"] - 2}),
    ):
        change()
        plain = lists()
        with monkeypatch.context() as patch:
            patch.setattr(reader, "LONG_LIST", 3)
            assert lists() == plain
    assert plain[0] == [f"Thing {n}" for n in range(30)]


def test_a_page_is_bounded_in_bytes_and_its_cursor_goes_on(table, monkeypatch):
    monkeypatch.setattr(paging, "PAGE_BYTES", 25_000)
    for number in range(7):
        table.add_item(f"Tome {number}", description="x" * 10_000)
    assert len(table.gm.get(f"{table.path}/items")["items"]) == 3
    assert names(table.gm.list(f"{table.path}/items")) == [f"Tome {number}" for number in range(7)]


def test_a_resume_that_outweighs_a_snapshot_becomes_one(table, monkeypatch):
    monkeypatch.setattr(replay, "ALWAYS_REPLAYED_BYTES", 1_000)
    box = table.add_container("Box")
    for number in range(70):
        table.add_item(f"Nail {number}", inside(box))
    watcher, bystander = table.socket(table.tobin), table.socket(table.mira)
    watcher.close(), bystander.close()
    for _ in range(3):
        table.move(table.mira, box, in_hand(table.mira))
        table.move(table.mira, box, in_bag(table.mira))
        table.move(table.mira, box, table.floor)
    for stream, first in ((watcher.resume(), "snapshot"), (bystander.resume(), "item.transferred")):
        assert stream.messages[0]["event"] == first
        stream.assert_agrees()
