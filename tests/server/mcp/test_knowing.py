"""What an NPC knows: who it is, who speaks to it, and what it has noted."""

from tests.support.table import in_bag
from tests.support.waiting import race


def speak(table, user, content, **fields):
    chat = user.post(f"{table.path}/chats", {"kind": "place", "place_id": table.place["id"]})
    body = {"content": content, "actor_id": getattr(user, "character_id", None)} | fields
    return user.post(f"/chats/{chat['id']}/messages", body)


def test_an_npc_sleeps_through_talk_that_is_not_for_it(table, odo, tools):
    table.gm.patch(f"/characters/{odo['id']}", {"brief": "You water the ale."})
    street, ale = table.add_place("Street"), table.add_item("Ale", in_bag(table.mira))
    seen = tools("look")
    assert next(iter(seen.items())) == ("brief", "You water the ale.")
    cursor = seen["cursor"]

    def wait(seconds=0):
        nonlocal cursor
        heard = tools("wait_for_events", cursor=cursor, wake="addressed", timeout_seconds=seconds)
        cursor = heard["cursor"]
        return heard

    def woken_by():
        return [each["data"].get("content", each["event"]) for each in wait()["events"] if "wakes" in each]

    def chatter():
        for number in range(52):
            speak(table, table.tobin, f"Odometer {number}")
        speak(table, table.mira, "An ale, odo!")

    heard, _ = race(lambda: wait(25), chatter)
    assert (heard["skipped"], len(heard["events"])) == (3, 50)
    line = heard["events"][-1]["data"]
    assert (line["heard_by"], line["place"], line["addressed"], line["from_gm"]) == (
        "Odo",
        "Tavern",
        True,
        False,
    )

    tools("say", content="Four coppers.")
    speak(table, table.mira, "Make it three.")
    speak(table, table.tobin, "Rain again.")
    tools("say", content="No.")
    speak(table, table.mira, "Tobin, lend me one.")
    speak(table, table.mira, "/w Odo please")
    table.mira.post(f"{table.path}/offers", {"to_character_id": odo["id"], "items": [{"item_id": ale["id"]}]})
    assert woken_by() == ["Make it three.", "please", "offer.created"]

    table.tobin.patch(f"/characters/{table.tobin.character_id}", {"current_place_id": street["id"]})
    speak(table, table.mira, "Just us, then.")
    table.tobin.patch(f"/characters/{table.tobin.character_id}", {"current_place_id": table.place["id"]})
    assert woken_by() == ["Just us, then.", "character.moved"]

    speak(table, table.gm, "Thunder.", actor_id=None)
    speak(table, table.gm, "Boo.", actor_id=table.tobin.character_id)
    assert [line["from_gm"] for line in tools("look")["chat"][-2:]] == [True, False]
    wait()
    tools("go", place="Street")
    assert [(each["own"], "wakes" in each) for each in wait()["events"]] == [(True, False)]


def test_an_npc_recalls_its_notes_and_what_it_heard_but_not_what_it_missed(table, odo, tools):
    street = table.add_place("Street")
    speak(table, table.mira, "I will bring you a lantern.")
    assert tools("remember", text="Owes me a lantern.", about="mira")["memory"]["about"] == "Mira"
    tools("remember", text="The lantern is cracked.", about="stock")
    assert [note["text"] for note in tools("look")["memories"]] == ["Owes me a lantern."]
    assert tools("look", at="Mira")["memories"] == tools("look")["memories"]
    tools("go", place=street["id"])
    speak(table, table.tobin, "His lantern is mine now.")
    assert "memories" not in tools("look")
    found = tools("recall", query="lantern")
    assert (len(found["memories"]), [line["speaker"] for line in found["heard"]]) == (2, ["Mira"])
    assert [note["text"] for note in tools("recall", about="Mira")["memories"]] == ["Owes me a lantern."]
    for question, count in {"Who owes me lanterns?": 2, "What is cracked?": 1, "the dragon": 0}.items():
        assert len(tools("recall", query=question)["memories"]) == count
    assert tools("recall", query="Who owes me lanterns?")["memories"][0]["about"] == "Mira"
