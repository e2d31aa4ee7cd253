"""The feed on the database of release 1.0.0, in short pages and after a compaction."""

from datetime import datetime

from server.features.feed import routes
from server.storage.compaction import prune_history
from server.storage.migrating import open_database
from tests.releases.reading import RELEASES, readings_of, unpack_database, visit

RELEASE = RELEASES / "1.0.0"


async def pages_of(visitor, seat, world_id, cursor=""):
    pages = []
    while cursor is not None:
        answer = await visitor.ask(seat, "GET", f"/worlds/{world_id}/feed", params={"cursor": cursor})
        assert answer["status"] == 200, answer
        pages.append(answer["body"])
        cursor = answer["body"]["next_cursor"]
    return pages


def seqs(pages):
    return [event["seq"] for page in pages for event in page["items"]]


async def test_a_release_s_history_pages_back_in_bounded_steps_and_ends_at_a_cut(tmp_path, monkeypatch):
    url, recording = unpack_database(RELEASE, tmp_path), readings_of(RELEASE)
    world_id = recording["invitation"][:12]
    async with visit(url, recording) as visitor:
        whole = {seat: seqs(await pages_of(visitor, seat, world_id)) for seat in ("gm", "mira")}
        head = whole["gm"][0]
        assert whole["gm"] == list(range(head, 1, -1))
        assert set() < set(whole["mira"]) < set(whole["gm"])
        monkeypatch.setattr(routes, "ENTRIES_PER_PAGE", 10)
        monkeypatch.setattr(routes, "ENTRIES_PER_SEEK", 20)
        pages = await pages_of(visitor, "mira", world_id)
        assert seqs(pages) == whole["mira"]
        assert len(pages) >= (head - whole["mira"][-1]) // 10
        history = await visitor.ask("gm", "GET", f"/worlds/{world_id}/history?limit=500")
        early = history["body"]["items"][head * 3 // 4]["at"]

    # A new node has no bookmark, and takes two pages to come back over the first 50 entries.
    async with visit(url, recording) as visitor:
        again = await pages_of(visitor, "mira", world_id, pages[4]["next_cursor"])
        assert [page["items"] for page in again[:2]] == [[], []]
        assert seqs(again[2:]) == seqs(pages[5:])

    async with open_database(url) as database:
        cut = (await prune_history(database, datetime.fromisoformat(early))).events
    async with visit(url, recording) as visitor:
        history = await visitor.ask("gm", "GET", f"/worlds/{world_id}/history?limit=500")
        oldest = history["body"]["items"][-1]["seq"]
        assert cut > 0
        assert oldest > 1
        for seat, told in whole.items():
            assert seqs(await pages_of(visitor, seat, world_id)) == [seq for seq in told if seq >= oldest]
        assert seqs(await pages_of(visitor, "gm", world_id, f"{head}.1")) == []
