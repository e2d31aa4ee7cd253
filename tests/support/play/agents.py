"""Agents join the callers, so every other move is also tried by them."""

from tests.support.play.game import invariant, move, opening
from worlds.core.entities import KIND_OF
from worlds.core.seats import Actor

SCOPES = [["read", "npc_control"]] * 3 + [
    ["read"],
    ["npc_control"],
    ["write"],
    ["read", "write", "npc_control"],
]


def some_npcs(game):
    return [
        character.id for character in game.all("character") if character.type == "NPC" and game.maybe(0.7)
    ]


@opening
def let_an_agent_in(game):
    agent = game.do(
        game.gm, "create_agent", name=game.name(), scopes=game.pick(SCOPES), character_ids=some_npcs(game)
    )
    game.callers.append(Actor("agent", agent["id"], "Agent"))
    # Now, or its stream would miss the next command, which its feed has.
    if hasattr(game, "referee"):
        game.referee.open_screens()


@move(2)
def change_the_agents(game):
    if not game.all("agent"):
        let_an_agent_in(game)
        return
    agent_id, choice = game.any("agent").id, game.chance.random()
    if choice < 0.2:
        game.do(game.gm, "delete_agent", agent_id=agent_id)
        game.callers[:] = [actor for actor in game.callers if actor.id != agent_id]
    else:
        fields = {"scopes": game.pick(SCOPES)} if choice < 0.6 else {"character_ids": some_npcs(game)}
        game.run(game.mostly_gm(), "update_agent", agent_id=agent_id, **fields)


@invariant
def no_agent_changes_a_pc_or_who_runs_the_world(game, result):
    if result.actor.type != "agent":
        return
    for change in (change for entry in result.entries for change in entry.changes):
        entity = change.before or change.after
        kind = KIND_OF[type(entity)].name
        assert kind not in ("world", "member", "invitation", "agent", "webhook")
        assert not (kind == "character" and entity.type == "PC")
