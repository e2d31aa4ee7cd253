"""Random play in the arena."""

from msgspec import structs

from tests.support.play.economy import OTHER_SOURCES
from tests.support.play.game import invariant, move, opening
from tests.support.play.referee import ROLLBACK_ADJUSTMENTS
from worlds.admin.invariants.registry import structural_faults
from worlds.arena.commands import MatchJoining, enter_arena
from worlds.arena.entities import Match
from worlds.arena.grid import STEPS, steps_from
from worlds.arena.standings import OptInRow, ScoreRow
from worlds.table.locks import lock_on

ROLLBACK_ADJUSTMENTS.append(
    lambda entity: (
        structs.replace(entity, clock=None, bot_acts_at=None) if isinstance(entity, Match) else entity
    )
)
OTHER_SOURCES.append(
    lambda result: any(
        entry.name == "match.finished" or getattr(entry.event, "sealed", False) for entry in result.entries
    )
)


def join(game, actor, actor_id=None):
    request = MatchJoining(world_id=game.world.id, actor_id=actor_id)
    return game.submit(actor, enter_arena, request, {"actor_id": actor_id})


@opening
def open_the_arena(game):
    game.do(game.gm, "update_world", arena={"enabled": True, "lobby_seconds": 2})


@move()
def change_the_arena(game):
    prizes = [{"item_key": key} for key in game.open_keys()[:2]]
    arena = {"enabled": game.maybe(0.9), "prizes": prizes}
    game.run(game.mostly_gm(), "update_world", arena=arena, public_leaderboard=game.maybe())


@move(2)
def join_a_match(game):
    for _ in range(game.pick([1, 1, 2, 3])):
        character = game.any("character")
        join(game, game.controller(character.id), character.id)
    if game.maybe(0.7):
        game.pass_time(seconds=2)


@move()
def leave_a_match(game):
    match = game.any("match", lambda match: match.status != "FINISHED" or game.maybe(0.2))
    character_id = game.pick(match.character_ids)
    game.run(game.controller(character_id), "leave_match", match_id=match.id, actor_id=character_id)


@move(2)
def fight(game):
    match_id = game.any("match", lambda match: match.status == "ACTIVE" or game.maybe(0.1)).id
    character_id = game.pick(game.stored[match_id].character_ids)
    for _ in range(12):
        fields = next_action(game, game.stored[match_id], character_id)
        ids = {"match_id": match_id, "actor_id": character_id, "request_id": "deed"}
        if game.run(
            game.controller(character_id), "action", **ids, **fields, use_stamp=game.maybe(0.05)
        ).error:
            return
        game.pass_time(milliseconds=game.pick([100, 400, 800]))


def next_action(game, match, character_id):
    me = match.fighter(character_id)
    foe = game.pick([each for each in match.standing if each is not me])
    if (node := match.node_at(me.position)) and not node.depleted:
        return {"type": "collect"}
    if foe.position.touches(me.position):
        return {"type": "attack", "payload": {"target_id": foe.character_id}}
    if game.maybe(0.05):
        return {"type": "defend"}
    distances = steps_from([foe.position], match.walls)
    direction = min(STEPS, key=lambda each: distances.get(me.position.step(each), 999))
    return {"type": "move", "payload": {"direction": direction}}


@invariant
def a_clock_runs_unless_the_arena_is_closed_or_a_fighter_locked(game, result):
    is_open = game.stored[game.world.id].settings.get("arena", {}).get("enabled")
    for match in game.all("match"):
        if match.status != "FINISHED":
            assert match.clock.running == (is_open and not lock_on(game.world, match.character_ids))


@invariant
def the_leaderboard_follows_the_matches(game, result):
    changed = {change.kind.name for entry in result.entries for change in entry.changes}
    if changed & {"standing", "world"} or result.operation in ("rewind_world", "revert_commands"):
        assert [fault for fault in structural_faults(game.world, game.stored) if "match" in fault] == []
        scores = sum(row.score_change for row in game.rows if isinstance(row, ScoreRow))
        assert scores == sum(standing.score for standing in game.all("standing"))
        is_public = game.stored[game.world.id].settings.get("public_leaderboard", False)
        assert sum(row.change for row in game.rows if isinstance(row, OptInRow)) == is_public
