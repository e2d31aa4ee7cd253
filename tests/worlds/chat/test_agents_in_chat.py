from tests.support.chats import heard_by, open_chat, path_of, say


def agent_at(table, *scopes, plays=()):
    body = {"name": "Bot", "scopes": scopes, "character_ids": [each["id"] for each in plays]}
    return table.server.caller(table.gm.post(f"{table.path}/agents", body)["token"])


def test_an_agent_that_sees_the_whole_game_reads_no_private_chat(table):
    scribe = agent_at(table, "read", "write")
    stream = table.socket(scribe)
    whisper = open_chat(table, table.mira, "dm", participants=[table.tobin.character_id])
    room = open_chat(table, table.mira, "place", place_id=table.place["id"])
    say(table.mira, whisper, "hush-hush")
    say(table.mira, room, "/gmroll d20 hush-hush")
    aloud = say(table.mira, room, "Aloud")
    assert heard_by(scribe, room) == ["Aloud"]
    table.mira.delete(path_of(aloud))
    assert heard_by(scribe, room) == [None]
    scribe.get(f"/chats/{whisper['id']}/messages", error="not_found")
    say(scribe, room, "I only write", error="insufficient_scope")
    stream.assert_agrees()
    scribe.assert_never_received("hush-hush", whisper["id"])


def test_an_agent_speaks_only_as_its_npc_and_only_where_that_is(table):
    innkeeper, cellar = table.add_character("Innkeeper"), table.add_place()
    agent = agent_at(table, "read", "npc_control", "write", plays=[innkeeper])
    room = open_chat(table, agent, "place", place_id=table.place["id"])
    spoken = say(agent, room, "Ale?")
    assert (spoken["author_name"], spoken["actor_id"], spoken["author_user_id"]) == (
        "Innkeeper",
        innkeeper["id"],
        None,
    )
    assert agent.patch(path_of(spoken), {"content": "Wine?"})["edited_by_gm"] is False
    agent.delete(path_of(say(table.mira, room, "No")), error="forbidden")
    say(agent, room, "Yes", actor_id=table.mira.character_id, error="forbidden")
    say(agent, open_chat(table, table.gm, "place", place_id=cellar["id"]), "Boo", error="forbidden")
    pair = [table.mira.character_id, table.tobin.character_id]
    assert open_chat(table, agent, "dm", participants=pair)["participants"] == [innkeeper["id"], *pair]
