"""No result or refusal of any tool tells what the NPC cannot see."""

import pytest

from tests.support.agents import PLAYING, add_agent
from tests.support.table import VAULT, in_bag, in_hand, in_place, inside

NAMING_ARGUMENTS = {"item", "at", "into", "to", "place", "npc", "source", "heap", "keeper", "offer"}
PEOPLE = ("to", "npc", "keeper", "offer")
HARMLESS = {
    "item": "Brass key",
    "into": "bag",
    "to": "Mira",
    "place": "Tavern",
    "content": "Hm.",
    "dice": "d6",
    "type": "defend",
    "action": "collect",
    "answer": "decline",
    "keeper": "Mira",
    "offer": "Mira",
    "text": "Hm.",
}


@pytest.fixture
def table(sqlite_table):
    return sqlite_table


def hide_things(table, odo):
    cove = table.add_place("SECRET cove", hidden=True)
    holders = [VAULT, in_place(cove), in_bag(table.mira), in_hand(table.mira)]
    holders.append(inside(table.add_container("Shut box", lid={}, gm_notes="SECRET note")))
    items = [table.add_item(f"SECRET key {number}", holder) for number, holder in enumerate(holders)]
    pouch = table.add_container("Pouch", in_bag(odo))
    items += [table.add_item("SECRET faint key", holder, visibility=5) for holder in (None, inside(pouch))]
    table.add_container("Safe", lid={"locked": True, "key_item_id": items[0]["id"]})
    table.gm.patch(f"/sheets/{odo['sheet_id']}", {"gm_notes": "SECRET past"})
    table.gm.patch(f"/places/{table.place['id']}", {"gm_notes": "SECRET door"})
    table.mira.patch(f"/sheets/{table.mira.sheet_id}", {"attributes": {"SECRET": 1}})
    dm = table.mira.post(f"{table.path}/chats", {"kind": "dm", "participants": [table.tobin.character_id]})
    here = table.mira.post(f"{table.path}/chats", {"kind": "place", "place_id": table.place["id"]})
    for chat, content in ((dm, "SECRET plan"), (here, "/gmroll d20 SECRET")):
        table.mira.post(f"/chats/{chat['id']}/messages", {"content": content})
    return [cove, *items, table.add_character("SECRET smuggler", place=cove)]


@pytest.mark.parametrize("scopes", [PLAYING, (*PLAYING, "write")])
def test_what_is_unseen_answers_as_what_does_not_exist_in_every_argument_of_every_tool(
    table, odo, connect, scopes
):
    agent = add_agent(table, odo)
    tools, playing_tools = connect(agent), connect(agent).listed()
    cursor = tools("look")["cursor"]
    hidden = hide_things(table, odo)
    keys = [table.add_item(f"{metal} key") for metal in ("Brass", "Tin")]
    assert tools("wait_for_events", cursor=cursor)["events"]
    table.gm.patch(agent.path, {"scopes": scopes})

    probed = set()
    for name, tool in playing_tools.items():
        schema = tool.input_schema
        usual = {field: HARMLESS.get(field, 1) for field in schema["required"]}
        for field in NAMING_ARGUMENTS & {
            f for f, about in schema["properties"].items() if "enum" not in about
        }:
            kind = hidden[0] if field == "place" else hidden[-1] if field in PEOPLE else hidden[-3]
            case = {"action": "drop", "amount": 1} if (name, field) == ("coins", "into") else {}
            refusals = [
                tools(name, **usual | case | {field: wanted}, error="not_found") | {"correlation_id": ""}
                for wanted in ("Unicorn", kind["name"], kind["id"])
            ]
            assert refusals[0] == refusals[1] == refusals[2]
            probed.add(field)
    assert probed == NAMING_ARGUMENTS

    choices = tools("take", item="key", error="ambiguous_name")["details"]["choices"]
    assert [choice["id"] for choice in choices] == [key["id"] for key in keys]
    tools("open", item="Safe", error="container_locked")
    assert tools("open", item="Pouch")["item"]["contents"] == []
    tools("look", at="Shut box")
    tools("look")
    tools("recall")
    tools("go", place="Tavern")
    agent.assert_never_received("SECRET", table.mira.sheet_id, *(each["id"] for each in hidden))


def test_each_npc_of_one_agent_has_only_its_own_eyes_and_ears(table, odo, connect):
    cellar = table.add_place("Cellar")
    cook = table.add_character("Cook", place=cellar)
    tools = connect(add_agent(table, odo, cook))
    table.add_item("Ham", in_place(cellar))
    assert len(tools("look", error="ambiguous_name")["details"]["choices"]) == 2
    tools("say", npc="Cook", content="Rats!")
    tools("roll", npc="Cook", dice="d6", secret=True)
    tools("take", npc="Odo", item="Ham", error="not_found")
    tools("go", npc="Odo", place="Cellar")
    assert (len(tools("look", npc="Cook")["chat"]), tools("look", npc="Odo")["chat"]) == (2, [])
    tools("take", npc="Odo", item="Ham")
    tools("say", npc="Mira", content="I am a puppet.", error="not_found")
