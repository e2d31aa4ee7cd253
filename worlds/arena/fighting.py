"""The four actions, the same for a character and for the bot."""

from collections.abc import Callable
from typing import NamedTuple

from msgspec import structs

from worlds.arena.entities import Fighter, Match
from worlds.arena.events import ActionResult, ActionType, MatchAction
from worlds.arena.finishing import eliminate
from worlds.arena.grid import ON_GRID, Direction, Node
from worlds.core.draft import Draft
from worlds.core.errors import Conflict
from worlds.core.inputs import Id, Input
from worlds.core.state import State
from worlds.table.entities.items import held_by

BASE_DAMAGE = 20
BEST_WEAPON_BONUS = 20
CRITICAL_ONE_IN = 10
SHIELD = 20
VEIN_YIELD = (50, 150)
COLLECTION_SCORE = 50
ELIMINATION_SCORE = 100


class ActionPayload(Input, kw_only=True):
    """A move needs `direction`, and an attack `target_id`."""

    direction: Direction | None = None
    target_id: Id | None = None


class Effect(NamedTuple):
    match: Match
    result: ActionResult
    target: Fighter | None = None
    critical: bool = False


def perform(
    draft: Draft, match: Match, fighter: Fighter, action: ActionType, payload: ActionPayload, *, sealed: bool
) -> ActionResult:
    fighter = structs.replace(fighter, shield=0, acted_at=draft.now)
    match, result, target, critical = RULES[action](draft, match, fighter, payload)
    draft.put(match)
    who = draft.request_id, fighter.character_id, fighter.name
    target_id = target.character_id if target else None
    draft.emit(MatchAction(match.id, *who, action, target_id, result, critical, sealed))
    if target and not target.hp:
        eliminate(draft, match, target, by=fighter.character_id)
    return result


def _move(draft: Draft, match: Match, fighter: Fighter, payload: ActionPayload) -> Effect:
    assert payload.direction is not None
    to = fighter.position.step(payload.direction)
    if to not in ON_GRID:
        raise Conflict("blocked", f"The arena ends to the {payload.direction}.", by="edge")
    if to in match.walls:
        raise Conflict("blocked", f"There is a wall to the {payload.direction}.", by="wall")
    if any(other.position == to for other in match.standing):
        raise Conflict("blocked", f"Someone stands to the {payload.direction}.", by="fighter")
    return Effect(match.with_fighters(structs.replace(fighter, position=to)), ActionResult(position=to))


def _attack(draft: Draft, match: Match, fighter: Fighter, payload: ActionPayload) -> Effect:
    target = match.fighter(payload.target_id)
    if not (target and target.hp and target.position.touches(fighter.position)):
        in_range = [
            other.character_id for other in match.standing if other.position.touches(fighter.position)
        ]
        message = "The target must stand in one of the eight cells around the attacker."
        raise Conflict("target_out_of_range", message, in_range=in_range)
    critical = draft.environment.randint(1, CRITICAL_ONE_IN) == CRITICAL_ONE_IN
    blow = (BASE_DAMAGE + weapon_bonus(draft.world, fighter.character_id)) * (2 if critical else 1)
    damage = max(0, blow - target.shield)
    target = structs.replace(target, hp=max(0, target.hp - damage), shield=0)
    fighter = structs.replace(fighter, score=fighter.score + damage + (0 if target.hp else ELIMINATION_SCORE))
    result = ActionResult(damage=damage, target_hp=target.hp)
    return Effect(match.with_fighters(fighter, target), result, target, critical)


def weapon_bonus(state: State, character_id: str) -> int:
    """Metadata is free-form: what is not a number counts as 0, and a number is brought within bounds."""
    claims = [item.metadata.get("weapon_bonus") for item in held_by(state, character_id) if item.holder.hand]
    numbers = [claim for claim in claims if isinstance(claim, int | float) and not isinstance(claim, bool)]
    return int(min(BEST_WEAPON_BONUS, max([0, *numbers])))


def _defend(draft: Draft, match: Match, fighter: Fighter, payload: ActionPayload) -> Effect:
    return Effect(match.with_fighters(structs.replace(fighter, shield=SHIELD)), ActionResult(shield=SHIELD))


def _collect(draft: Draft, match: Match, fighter: Fighter, payload: ActionPayload) -> Effect:
    node = match.node_at(fighter.position)
    if node is None or node.depleted:
        raise Conflict("nothing_to_collect", "There is nothing to collect here.")
    amount = node.dropped + (draft.environment.randint(*VEIN_YIELD) if node.vein else 0)
    richer = structs.replace(
        fighter, resources=fighter.resources + amount, score=fighter.score + COLLECTION_SCORE
    )
    return Effect(match.with_fighters(richer).with_node(Node(node.position)), ActionResult(amount=amount))


RULES: dict[ActionType, Callable[[Draft, Match, Fighter, ActionPayload], Effect]] = {
    "move": _move,
    "attack": _attack,
    "defend": _defend,
    "collect": _collect,
}
