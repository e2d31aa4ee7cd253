"""Which chats there are, and whom a message reaches."""

from tests.support.chats import heard_by, open_chat, path_of, say


def walk(player, place):
    player.patch(f"/characters/{player.character_id}", {"current_place_id": place["id"]})


def test_a_new_world_has_a_chat_that_reaches_every_member(table):
    guest = table.add_member()
    (chat,) = table.snapshot(guest)["chats"]
    assert (chat["kind"], chat["world_id"]) == ("world", table.id)
    assert guest.get(f"/chats/{chat['id']}") == chat
    stream = table.sse(guest)
    text = "{0} %s <img src=x onerror=alert(1)> ᚠ 🎲 "
    spoken = say(table.mira, chat, text, actor_id=table.mira.character_id)
    assert (spoken["author_name"], spoken["actor_id"]) == ("Mira", table.mira.character_id)
    assert stream.wait_for("chat.message_posted")["data"] == spoken | {"actor_id": None}
    assert say(guest, chat, "Hello")["author_name"] == guest.name
    assert heard_by(table.tobin, chat) == [text, "Hello"]
    guest.assert_never_received(table.mira.character_id)
    say(table.server.user(), chat, "Let me in", error="not_found")


def test_a_dm_reaches_its_participants_and_the_gm(table):
    wren = table.add_player("Wren")
    streams = [table.socket(user) for user in (table.tobin, table.gm, wren)]
    chat = open_chat(table, table.mira, "dm", participants=[table.tobin.character_id])
    assert chat["participant_names"] == ["Mira", "Tobin"]
    message = say(table.mira, chat, "Wren is the traitor")
    for stream in streams[:2]:
        stream.wait_for("chat.message_posted", content="Wren is the traitor")
    for stream in streams:
        stream.assert_agrees()
    wren.get(f"/chats/{chat['id']}/messages", error="not_found")
    wren.delete(path_of(message), error="not_found")
    say(wren, chat, "What?", error="not_found")
    wren.assert_never_received("traitor", chat["id"], message["id"])


def test_a_dm_is_opened_only_with_the_seen_and_goes_on_out_of_sight(table):
    cellar = table.add_place()
    lurker = table.add_character("Lurker", place=cellar)
    open_chat(table, table.mira, "dm", participants=[lurker["id"]], error="not_found")
    chat = open_chat(table, table.mira, "dm", participants=[table.tobin.character_id])
    walk(table.tobin, cellar)
    table.gm.patch(f"/sheets/{table.tobin.sheet_id}", {"name": "Werewolf"})
    assert open_chat(table, table.mira, "dm", participants=[table.tobin.character_id]) == chat
    say(table.mira, chat, "Still there?")
    assert heard_by(table.tobin, chat) == ["Still there?"]
    table.mira.assert_never_received("Werewolf")


def test_a_dm_of_one_character_whispers_to_the_gm(table):
    chat = open_chat(table, table.mira, "dm")
    assert open_chat(table, table.gm, "dm", participants=[table.mira.character_id]) == chat
    say(table.gm, chat, "You notice a glint.")
    assert heard_by(table.mira, chat) == ["You notice a glint."]
    table.tobin.get(f"/chats/{chat['id']}", error="not_found")


def test_a_place_message_reaches_those_who_were_there_when_it_was_said(table):
    cellar = table.add_place()
    wren = table.add_player("Wren", cellar)
    streams = {user: table.socket(user) for user in (table.tobin, wren)}
    chat = open_chat(table, table.mira, "place", place_id=table.place["id"])
    early = say(table.mira, chat, "early words")
    open_chat(table, wren, "place", place_id=table.place["id"], error="forbidden")
    walk(table.tobin, cellar)
    walk(wren, table.place)
    say(table.mira, chat, "late words")
    table.mira.patch(path_of(early), {"content": "early words, mended"})
    streams[table.tobin].wait_for("chat.message_edited", content="early words, mended")
    streams[wren].wait_for("chat.message_posted", content="late words")
    assert heard_by(table.tobin, chat) == ["early words, mended"]
    assert heard_by(wren, chat) == ["late words"]
    assert heard_by(table.gm, chat) == ["early words, mended", "late words"]
    say(table.tobin, chat, "From afar", error="forbidden")
    say(table.tobin, chat, "From afar", actor_id=table.tobin.character_id, error="forbidden")
    for stream in streams.values():
        stream.assert_agrees()
    table.tobin.assert_never_received("late words")
    wren.assert_never_received("early words", early["id"])


def test_nobody_but_a_gm_speaks_as_anothers_character(table):
    chat = open_chat(table, table.mira, "world")
    say(table.mira, chat, "I am a fool", actor_id=table.tobin.character_id, error="forbidden")
    innkeeper = table.add_character("Innkeeper")
    assert say(table.gm, chat, "Welcome", actor_id=innkeeper["id"])["author_name"] == "Innkeeper"


def test_a_chat_outlives_its_place_and_people_and_a_rollback_mends_it(table):
    cellar = table.add_place()
    rat = table.add_character("Rat", place=cellar)
    there = open_chat(table, table.gm, "place", place_id=cellar["id"])
    whisper = open_chat(table, table.gm, "dm", participants=[table.mira.character_id, rat["id"]])
    say(table.gm, whisper, "Squeak", actor_id=rat["id"])
    before, stream = table.snapshot(), table.socket(table.gm)
    table.gm.delete(f"/characters/{rat['id']}")
    table.gm.delete(f"/places/{cellar['id']}")
    assert table.gm.get(f"/chats/{there['id']}")["place_id"] is None
    left = table.mira.get(f"/chats/{whisper['id']}")
    assert (left["participants"], left["former_participant_names"]) == ([table.mira.character_id], ["Rat"])
    assert heard_by(table.mira, whisper) == ["Squeak"]
    stream.assert_agrees()
    table.gm.post(f"{table.path}/rollback", {"seq": before["seq"]})
    assert table.snapshot()["chats"] == before["chats"]
    stream.assert_agrees()


def test_chat_stays_open_under_a_lock_and_is_not_rolled_back(table):
    seq = table.snapshot()["seq"]
    table.gm.post(f"{table.path}/lock", {})
    chat = open_chat(table, table.mira, "place", place_id=table.place["id"])
    message = say(table.mira, chat, "Wait", actor_id=table.mira.character_id)
    table.mira.patch(path_of(message), {"content": "Wait!"})
    assert table.gm.post(f"{table.path}/rollback", {"seq": seq})["changes"] == []
    assert heard_by(table.tobin, chat) == ["Wait!"]


def test_a_chat_that_makes_no_sense_is_refused_by_field(table):
    for field, body in (
        ("kind", {"kind": "party"}),
        ("place_id", {"kind": "place"}),
        ("place_id", {"kind": "world", "place_id": table.place["id"]}),
        ("participants", {"kind": "world", "participants": [table.mira.character_id]}),
        ("participants", {"kind": "dm", "participants": []}),
    ):
        assert open_chat(table, table.gm, **body, error="validation_error")["details"]["field"] == field
