"""Random talk and sounds, and a referee for who hears them."""

from tests.support.play.game import invariant, move
from worlds.core.seats import seat_of
from worlds.core.sight import view_of


@move(3)
def open_a_chat(game):
    character = game.any("character")
    fields = game.pick(
        [
            {"kind": "world"},
            {"kind": "place", "place_id": character.current_place_id or game.any("place").id},
            {"kind": "place", "place_id": game.any("place").id},
            {"kind": "dm", "participants": [game.any("character").id]},
            {"kind": "dm", "participants": [character.id, game.any("character").id]},
        ]
    )
    game.run(game.controller(character.id), "create_chat", **fields)


@move(8)
def speak(game):
    hearer = game.any("sheet").name
    character = game.any("character")
    game.run(
        game.controller(character.id),
        "post_message",
        chat_id=game.any("chat").id,
        content=game.pick(["", "", "/roll 4d6kh3 ", "/gmroll d20 ", "/w GM ", f"/w {hearer} "]) + game.name(),
        actor_id=game.pick([None, character.id]),
    )


@move(3)
def revise_a_message(game):
    message = game.any("message")
    authors = [each for each in game.callers if each.id in (message.author_user_id, message.author_agent_id)]
    name, fields = game.pick([("edit_message", {"content": game.name()}), ("delete_message", {})])
    actor = game.pick([*authors, game.anyone()])
    game.run(actor, name, chat_id=message.chat_id, message_id=message.id, **fields)


@move(1)
def play_a_sound(game):
    kind = game.pick([None, "place", "group", "character"])
    target = kind and game.any(kind).id
    targets = {"character_ids": [target]} if kind == "character" else kind and {f"{kind}_id": target}
    game.run(game.mostly_gm(), "play_sound", url="/thunder.ogg", targets=targets)


@invariant
def there_is_one_chat_for_each_audience(game, result):
    audiences = [(chat.kind, chat.place_id, frozenset(chat.participant_ids)) for chat in game.all("chat")]
    assert len(audiences) == len(set(audiences))
    assert ("world", None, frozenset()) in audiences


@invariant
def a_new_message_reaches_exactly_its_audience(game, result):
    if result.operation != "post_message" or result.error:
        return
    message = game.stored[result.body["id"]]
    chat = game.stored[message.chat_id]
    for caller in game.callers:
        if (seat := seat_of(game.world, caller.id)) is None:
            continue
        own = [game.stored[each] for each in seat.sight.character_ids]
        present = {
            "world": True,
            "place": seat.sight.sees_all or any(each.current_place_id == chat.place_id for each in own),
            "dm": any(each.id in chat.participant_ids for each in own),
        }[chat.kind]
        secret = message.content.startswith("/gmroll")
        expected = seat.is_gm or caller == result.actor or (present and not secret)
        assert (view_of(game.world, seat.sight, message) is not None) == expected
