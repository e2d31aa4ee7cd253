"""Random switches and turns. No model is asked here."""

from tests.support.play.game import invariant, move
from worlds.admin.autoplay import (
    AUTOPLAY,
    TURN,
    AutoplayTerms,
    Cause,
    NewTurn,
    SwitchingOn,
    TurnWithCompany,
    switch_on,
    take_turn,
)


@move()
def switch_a_model_on_or_off(game):
    npc = game.any("character", lambda each: each.type == "NPC")
    if game.maybe(0.6):
        game.submit(game.mostly_gm(), switch_on, SwitchingOn(terms=AutoplayTerms(character_id=npc.id)))
    else:
        game.run(game.mostly_gm(), "delete_autoplay", character_id=npc.id)


@move(2)
def begin_or_end_a_turn(game):
    if (turns := list(game.world.all(TURN))) and game.maybe(0.5):
        turn = game.pick(turns)
        game.run(game.mostly_gm(), "end_turn", character_id=turn.character_id, turn_id=turn.id, tokens=5)
        return
    npc = game.any("character", lambda each: each.type == "NPC")
    cause = Cause(seq=game.world.seq, character_id=game.any("character").id, is_private=game.maybe(0.5))
    turn = NewTurn(character_id=npc.id, causes=[cause])
    online = frozenset(actor.id for actor in game.callers if game.maybe(0.5))
    game.submit(
        game.mostly_gm(), take_turn, TurnWithCompany(character_id=npc.id, turn=turn, online_ids=online)
    )


@invariant
def an_npc_has_one_cursor_and_one_turn_at_a_time(game, result):
    for kind in (AUTOPLAY, TURN):
        npc_ids = [each.character_id for each in game.world.all(kind)]
        assert len(npc_ids) == len(set(npc_ids))
