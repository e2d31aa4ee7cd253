"""What looks like a private command is private or refused."""

import pytest

from tests.support.chats import heard_by, open_chat, path_of, say


@pytest.fixture
def chat(table):
    return open_chat(table, table.gm, "world")


def test_a_secret_roll_is_secret_however_it_is_spaced(table, chat):
    table.load_dice(*[10] * 4)
    for text in ("/gmroll(1d20+5) pick his pocket", "/GMR(d20)+5", "/gmroll: d20+5", "\n/gmr\td20+5"):
        message = say(table.mira, chat, text)
        assert (message["gm_only"], message["roll"]["total"]) == (True, 15)
    assert heard_by(table.tobin, chat) == []


def test_a_slip_in_a_private_command_posts_nothing_and_no_edit_makes_one(table, chat):
    aloud = say(table.mira, chat, "Hello")
    slips = [
        *("/gmrol d20", "/gmrolls d20", "/gm roll d20", "/groll d20", "/mgroll d20", "/gmroll[d20]"),
        *("/gr d20", "/blindroll d20", "/sr d20", "/selfroll d20", "/rollgm d20", "/secret d20"),
        *("/ gmroll d20", "//gmroll d20", "\\gmroll d20", "\uff0fgmroll d20", "\u200b/gmroll d20"),
        *(
            "/wisper Tobin hi",
            "/whipser Tobin hi",
            "/wTobin hi",
            "/w:Tobin hi",
            "/tell Tobin hi",
            "/pm Tobin hi",
        ),
        *("/rollsecret d20", "/rollprivate d20", "/rollblind d20", "/rgmd20", "/rs d20", "/talktomyself"),
        *("/wtobin hi", "/WTOBIN hi", "/wgm hi", "/ww Tobin hi", "/wsp Tobin hi"),
        *("/w", "/w Tobin", "/w Nobody hi", "/w Tob hi", "/w Tobin /w Mira hi"),
        *("Hello\n/w Tobin hi", "/roll d20\n/gmroll d6", "/me nods\r/whisper Tobin hi"),
    ]
    for text in slips:
        assert say(table.mira, chat, text, error="validation_error")["details"]["field"] == "content"
    for text in (*slips, "/gmroll d20", "/w Tobin hi"):
        table.mira.patch(path_of(aloud), {"content": text}, error="validation_error")
    assert heard_by(table.gm, chat) == ["Hello"]
    assert [each["kind"] for each in table.gm.list(f"{table.path}/chats")] == ["world"]


def test_other_slashes_are_ordinary_words(table, chat):
    texts = [
        "/me waves",
        "/waves",
        "/whistles",
        "/rolls her eyes",
        "/grins",
        "/r/dnd",
        "tea w/ milk",
        "Try /w",
        "/wink",
    ]
    table.add_character("Ink", place=table.add_place())  # A refusal would tell that there is such a one.
    for text in texts:
        assert say(table.mira, chat, text)["roll"] is None
    assert heard_by(table.tobin, chat) == texts


def test_a_whisper_goes_to_the_dm_with_whoever_is_named(table, chat):
    lia, bystander = table.add_player("Lia Stone"), table.socket(table.tobin)
    forms = [
        "/w Lia psst",
        "/whisper lia stone psst",
        '/W "Lia Stone" psst',
        "/w [Lia] psst",
        "/w @Lia, psst",
    ]
    sent = [say(table.mira, chat, text) for text in forms]
    dm = open_chat(table, table.mira, "dm", participants=[lia.character_id])
    assert {each["chat_id"] for each in sent} == {dm["id"]}
    assert heard_by(lia, dm) == ["psst"] * 5
    assert say(lia, chat, "/w Mira /roll d1 psst")["roll"]["total"] == 1
    table.add_character("GM")
    to_the_gm = say(table.mira, chat, "/w gm psst")
    from_the_gm = say(table.gm, chat, "/w Mira psst")
    assert to_the_gm["chat_id"] == from_the_gm["chat_id"] == open_chat(table, table.mira, "dm")["id"]
    assert bystander.catch_up().names.count("chat.message_posted") == 0
    table.tobin.assert_never_received("psst", dm["id"])


def test_a_whisper_neither_guesses_nor_finds_the_unseen(table, chat):
    cellar = table.add_place()
    table.add_character("Spy", place=cellar)
    unseen, unknown = (
        say(table.mira, chat, f"/w {name} hi", error="validation_error") for name in ("Spy", "Sky")
    )
    assert unseen["message"] == unknown["message"]
    table.add_character("Tobin Junior")
    assert (
        "more than one"
        in say(table.mira, chat, "/w Tobin junior stole it", error="validation_error")["message"]
    )
    first = say(table.mira, chat, '/w "Tobin" junior stole it')
    table.gm.patch(f"/characters/{table.tobin.character_id}", {"current_place_id": cellar["id"]})
    assert say(table.mira, chat, "/w Tobin come back")["chat_id"] == first["chat_id"]
    assert heard_by(table.tobin, {"id": first["chat_id"]}) == ["junior stole it", "come back"]
