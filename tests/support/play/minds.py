"""Briefs, memories, allowances and undoing, and the rule that no player learns what an NPC has in mind."""

from realtime.messages import encode
from tests.support.play.game import invariant, move, plain
from worlds.admin.invariants.registry import structural_faults
from worlds.admin.reverting import Revert, Undoing, revert_commands
from worlds.core.seats import seat_of

THOUGHT = "unspoken"
"""Every brief and memory holds this word."""


def any_npc(game):
    return game.any("character", lambda each: each.type == "NPC" or game.maybe(0.05))


@move(2)
def write_a_brief(game):
    npc = any_npc(game)
    game.run(
        game.mostly_gm(), "update_character", character_id=npc.id, brief=game.pick([THOUGHT, THOUGHT, None])
    )


@move(4)
def remember(game):
    if game.maybe(0.6):
        npc, about = any_npc(game), game.pick([None, "rain", game.any("character").id])
        game.run(game.controller(npc.id), "create_memory", character_id=npc.id, text=THOUGHT, about=about)
        return
    memory = game.any("memory")
    which = {"character_id": memory.character_id, "memory_id": memory.id}
    if game.maybe():
        game.run(game.mostly_gm(), "update_memory", text=f"{THOUGHT} still", **which)
    else:
        game.run(game.mostly_gm(), "delete_memory", **which)


@move(1)
def set_an_allowance(game):
    allowance = game.pick([None, {"money": 20}, {"money": 5, "items": 2}])
    game.run(game.gm, "update_agent", agent_id=game.any("agent").id, allowance=allowance)


def commands_of(game):
    commands = [[]]
    for entry in game.journal:
        commands[-1].append(entry)
        if entry.ends_command:
            commands.append([])
    return commands[:-1]


@move(10)
def undo_some_commands(game):
    commands, by_actor = commands_of(game)[-game.pick([3, 15, 60, 1000]) :], game.maybe(0.25)
    if by_actor:
        actor_id = game.anyone().id
        chosen = [each for each in commands if each[0].actor.id == actor_id]
    else:
        chosen = game.chance.sample(commands, game.pick([1, 1, 1, 2]))
    undoing, dry_run = Undoing(skip_undone=by_actor), game.maybe(0.1)
    for command in chosen:
        undoing.take(command)
    before = plain(game.stored)
    result = game.submit(
        game.gm, revert_commands, Revert(world_id=game.world.id, undoing=undoing, dry_run=dry_run)
    )
    assert result.error in (None, "changed_since", "validation_error")
    assert len(result.entries) <= (not dry_run)
    if not result.entries:
        assert plain(game.stored) == before
        return
    assert list(structural_faults(game.world, game.stored)) == []
    theirs = {change.id for command in chosen for entry in command for change in entry.changes}
    for change in result.entries[0].changes:
        # An offer lapses with what it offers, a match keeps its time, and a standing goes with its character.
        assert change.id in theirs or change.kind.name in ("offer", "match", "standing"), change


@invariant
def no_brief_or_memory_reaches_a_player(game, result):
    for actor, sent in game.referee.last_sent.items():
        if actor.type == "user":
            assert THOUGHT not in sent, f"{actor.name} was sent a brief or a memory"
    seat = seat_of(game.world, result.actor.id)
    if result.actor.type == "user" and not (seat and seat.is_gm):
        assert THOUGHT not in encode(result.body).decode()
    for actor, state in game.referee.states.items():
        if (
            actor.type == "agent"
            and (seat := seat_of(game.world, actor.id))
            and actor in game.referee.screens
        ):
            assert {
                key for key, each in state["characters"].items() if "brief" in each
            } <= seat.sight.character_ids
