"""Large legal requests can be paused often. Calls and strides are counted, and nothing is timed."""

import asyncio
import json
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from realtime.messages import Message
from realtime.slices import Slices
from server.api.call import Call
from server.api.dispatch import perform
from server.api.inputs import read_request
from server.engine.batch import Batch
from server.mcp.registry import TOOLS
from server.mcp.tools import waiting
from tests.support.nodes import hosted_world
from worlds.core import search
from worlds.core.seats import Actor

STRIDE_ENDS = {Slices._pause_if_late.__code__, Batch._count_stride.__code__}
TURN_BEGINS = asyncio.Handle._run.__code__
# About ten milliseconds of work.
MOST_CALLS = 25_000


@contextmanager
def counting():
    """Counts strides, and the most calls that were made with no chance to pause."""
    counts = SimpleNamespace(strides=0, calls=0, longest=0)

    def note(frame, event, _):
        if event == "call" and (frame.f_code in STRIDE_ENDS or frame.f_code is TURN_BEGINS):
            counts.strides += frame.f_code in STRIDE_ENDS
            counts.calls = 0
        elif event in ("call", "c_call"):
            counts.calls += 1
            counts.longest = max(counts.longest, counts.calls)

    before = sys.getprofile()
    sys.setprofile(note)
    try:
        yield counts
    finally:
        sys.setprofile(before)


@pytest.fixture
async def world(tmp_path):
    async with hosted_world(tmp_path) as world:
        world.place = (await world.do("create_place", name="Yard"))["id"]
        sheet = await world.do("create_sheet", name="Odo")
        odo = await world.do(
            "create_character", sheet_id=sheet["id"], type="NPC", current_place_id=world.place
        )
        world.odo = odo["id"]
        agent = await world.do(
            "create_agent", name="Bot", scopes=["read", "npc_control"], character_ids=[world.odo]
        )
        world.agent = Actor("agent", agent["id"], "Bot")
        yield world


async def measure(world, name, /, **fields):
    """Of an operation that the GM calls, or a tool that the agent does."""
    operation, actor = (
        (TOOLS[name], world.agent) if name in TOOLS else (world.node.operations[name], world.gm)
    )
    if "world_id" in operation.path_fields:
        fields["world_id"] = world.id
    request = read_request(operation, fields, world.node.settings.limits)
    with counting() as counts:
        outcome = await perform(Call(world.node, operation, request, SimpleNamespace(actor=actor), ""))
    assert outcome.status < 300, outcome.body
    return counts


async def test_dice_and_loot_rolls_can_be_paused(world):
    table = await world.do(
        "create_loot_table", name="Odds", mode="each", rolls=19, rows=[{"money": 1, "chance": 0.5}] * 1_000
    )
    assert (await measure(world, "roll_loot_table", table_id=table["id"])).longest < MOST_CALLS
    rows = [{"money": "1d4+" * 24 + "1"}] * 100
    assert (await measure(world, "create_loot_table", name="Dice", rows=rows)).longest < MOST_CALLS
    chat = await world.do("create_chat", kind="dm", participants=[world.odo])
    assert (await measure(world, "post_message", chat_id=chat["id"], content="/roll 1000d6")).strides >= 5


async def test_long_lists_of_codes_and_pictures_can_be_paused(world):
    await world.do("put_classifier", code="collection", entries=[{"code": f"c{n}"} for n in range(1_000)])
    images = [{"collection": f"c{n}", "image_url": "https://example.org/a.png"} for n in range(900, 1_000)]
    counts = await measure(world, "create_item_definition", item_key="a", display_name="A", images=images)
    assert counts.longest < MOST_CALLS
    variants = [{"item_key": "a", "collection": image["collection"]} for image in images]
    assert (await measure(world, "get_item_details", items=variants)).longest < MOST_CALLS


async def test_a_preview_of_who_notices_can_be_paused(world):
    sheet = await world.do("create_sheet", name="Twin", is_template=True)
    fields = {"sheet_id": sheet["id"], "type": "PC", "current_place_id": world.place}
    twins = await asyncio.gather(*(world.do("create_character", **fields) for _ in range(50)))
    counts = await measure(world, "list_noticers", holder_ids=[twin["id"] for twin in twins], every_pc=True)
    assert counts.longest < MOST_CALLS


async def test_reading_a_large_inventory_can_be_paused(world):
    await world.do("create_item_definition", item_key="nail", display_name="Nail")
    hand = {"type": "character_hand", "id": world.odo}
    box = await world.do(
        "create_item", name="Box", type="container", container={"is_open": True}, holder=hand
    )
    for _ in range(6):
        nails = [{"item_key": "nail", "quantity": 1_000}]
        await world.do("grant", to={"type": "item", "id": box["id"]}, items=nails)
    for name in ("get_inventory", "export_inventory"):
        assert (await measure(world, name, character_id=world.odo)).longest < MOST_CALLS, name
    assert (await measure(world, "look", at="Box")).longest < MOST_CALLS


async def test_searching_and_exporting_count_the_length_of_texts(world):
    bag = {"type": "character_bag", "id": world.odo}
    tome = await world.do("create_item", name="Tome", type="book", description="word " * 10_000, holder=bag)
    assert (await measure(world, "export_inventory", character_id=world.odo)).strides >= 3
    await world.do("create_listing", item_id=tome["id"], price=1)
    assert (await measure(world, "list_listings", q="word")).strides >= 5

    chat = await world.do("create_chat", kind="dm", participants=[world.odo])
    for _ in range(8):
        await world.do("post_message", chat_id=chat["id"], content="word " * 1_600)
    assert (await measure(world, "recall", query="word")).strides >= 5
    for _ in range(50):
        await world.do("create_memory", character_id=world.odo, text="note " * 200)
    assert (await measure(world, "list_memories", character_id=world.odo, query="note")).strides >= 5
    assert (await measure(world, "recall", query="note")).strides >= 20


def test_a_waiting_agent_decodes_no_snapshot_and_no_whole_view():
    heard = waiting._Collector(0, 5)
    snapshot = Message("snapshot", 7, json.dumps({"event": "snapshot", "seq": 7, "x": "y" * 9_999}).encode())
    line = heard.framing(snapshot)
    assert len(line) < 50
    heard.write(line)
    assert (heard.missed, heard.cursor) == (True, 7)

    upsert = {"items": [{"id": "a", "name": "Nail", "description": "Rusty"}]}
    event = {"event": "item.created", "seq": 8, "data": {}, "changes": {"upsert": upsert}}
    heard.write(json.dumps(event).encode() + b"\n")
    assert "Nail" in repr(heard.events)
    assert "Rusty" not in repr(heard.events)


def test_one_long_text_is_searched_a_stretch_at_a_time(monkeypatch):
    lengths, fold = [], search.fold
    monkeypatch.setattr(search, "fold", lambda text: lengths.append(len(text)) or fold(text))
    texts = "Tome", "épée " * 10_000 + "dragon's"
    assert [search.ranker(query)(texts) for query in ("epee dragons", "pee", "epeeepee")] == [3, 5, None]
    assert max(lengths) < 5_000
