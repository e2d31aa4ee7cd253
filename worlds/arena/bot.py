"""The opponent of a lone player. It takes what it steps on, closes in and strikes."""

from worlds.arena.clock import BOT_PACE
from worlds.arena.entities import Fighter, Match
from worlds.arena.events import ActionType
from worlds.arena.fighting import ActionPayload, perform
from worlds.arena.grid import STEPS, Position, steps_from
from worlds.core.draft import Draft

DEFENDS_ONE_IN = 4


def new_bot(match: Match, position: Position) -> Fighter:
    return Fighter(character_id=f"{match.id}bot", name="Arena bot", position=position, is_bot=True)


def take_turn(draft: Draft, match: Match) -> None:
    """One action, however long the server was away."""
    bot = next(fighter for fighter in match.standing if fighter.is_bot)
    match = draft.update(match, bot_acts_at=draft.now + BOT_PACE)
    perform(draft, match, bot, *_choose(draft, match, bot), sealed=False)


def _choose(draft: Draft, match: Match, bot: Fighter) -> tuple[ActionType, ActionPayload]:
    foe = next(fighter for fighter in match.standing if not fighter.is_bot)
    if foe.position.touches(bot.position):
        if draft.environment.randint(1, DEFENDS_ONE_IN) == 1:
            return "defend", ActionPayload()
        return "attack", ActionPayload(target_id=foe.character_id)
    if (node := match.node_at(bot.position)) and not node.depleted:
        return "collect", ActionPayload()
    distances = steps_from([foe.position], match.walls)
    for direction in STEPS:
        if (beside := bot.position.step(direction)) in distances and distances[beside] < distances[
            bot.position
        ]:
            return "move", ActionPayload(direction=direction)
    return "defend", ActionPayload()
