"""Joining, acting and leaving."""

from datetime import timedelta

from msgspec import UNSET, Struct, UnsetType

from worlds.arena.entities import Fighter, FighterView, Match, MatchStatus, match_of, view_fighters
from worlds.arena.events import ActionResult, ActionType
from worlds.arena.fighting import ActionPayload, perform
from worlds.arena.grid import SIZE
from worlds.arena.lobby import admit, withdraw
from worlds.arena.settings import ARENA
from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden, Invalid
from worlds.core.inputs import Id, Input, InWorld, sent
from worlds.core.operations import Answer, Who, command, inner_command
from worlds.economy.wallet import change_funds
from worlds.table.acting import choose_actor
from worlds.table.entities.characters import Character, sheet_of
from worlds.table.locks import require_unlocked

ACTION_GAP = timedelta(milliseconds=100)
PAYLOAD_FIELD = {"move": "direction", "attack": "target_id"}


class MatchJoining(InWorld, kw_only=True):
    actor_id: Id | None = None


class MatchJoined(Struct):
    """`ws_token` is a stream token. A replayed answer has none."""

    id: str
    status: MatchStatus
    players: list[FighterView]
    grid_size: int
    ws_token: str | UnsetType = UNSET


class AtMatch(Input, kw_only=True):
    match_id: Id


class InMatch(AtMatch, kw_only=True):
    actor_id: Id | None = None


class ActionRequest(InMatch, kw_only=True):
    type: ActionType
    payload: ActionPayload | None = None
    use_stamp: bool = False


class ActionTaken(Struct):
    """`stamp_balance` comes with a sealed action: what is left after it, and after any reward that it won."""

    action_id: str
    type: ActionType
    result: ActionResult
    sealed: bool
    stamp_balance: int | UnsetType = UNSET


class MatchLeft(Struct):
    match_id: str
    character_id: str


@inner_command(who=Who.MEMBER, scopes=("npc_control",))
def enter_arena(draft: Draft, request: MatchJoining) -> Answer[MatchJoined]:
    world = draft.world
    require_unlocked(draft)
    _require_open(draft)
    character = choose_actor(draft, request.actor_id, lambda each: match_of(world, each.id) is None)
    require_unlocked(draft, character.id)
    already = match_of(world, character.id)
    match = already or admit(draft, character)
    return Answer(200 if already else 201, MatchJoined(match.id, match.status, view_fighters(match), SIZE))


@command(
    "POST",
    "/matches/{match_id}/actions",
    who=Who.MEMBER,
    scopes=("npc_control",),
    recalls=lambda request: (request.match_id,),
)
def action(draft: Draft, request: ActionRequest) -> ActionTaken:
    """Moves, attacks, defends or collects. The `request_id` is required, and is the `action_id`."""
    if draft.request_id is None:
        raise Invalid("request_id", "An action needs a request_id, so that a retry cannot act twice.")
    payload = _payload_of(request)
    match = draft.need(Match, request.match_id)
    character, fighter = _fighter_of(draft, match, request.actor_id)
    _require_open(draft)
    if match.status != "ACTIVE" or match.is_overdue(draft.now):
        raise _not_active(match)
    _require_standing(fighter)
    if fighter.acted_at is not None and draft.now < fighter.acted_at + ACTION_GAP:
        raise Conflict("too_fast", "A character acts at most once in 100 ms.")
    if request.use_stamp:
        change_funds(draft, character, stamps=-1)
    result = perform(draft, match, fighter, request.type, payload, sealed=request.use_stamp)
    stamps = sheet_of(draft.world, character).stamps if request.use_stamp else UNSET
    return ActionTaken(draft.request_id, request.type, result, request.use_stamp, stamps)


@command(
    "POST",
    "/matches/{match_id}/leave",
    who=Who.MEMBER,
    scopes=("npc_control",),
    recalls=lambda request: (request.match_id,),
)
def leave_match(draft: Draft, request: InMatch) -> MatchLeft:
    """Leaves a waiting match, or gives up an active one, which counts as being eliminated."""
    match = draft.need(Match, request.match_id)
    character, fighter = _fighter_of(draft, match, request.actor_id)
    if match.status == "ACTIVE":
        _require_open(draft)
    if match.status == "FINISHED" or (match.status == "ACTIVE" and match.is_overdue(draft.now)):
        raise _not_active(match)
    _require_standing(fighter)
    withdraw(draft, match, character.id)
    return MatchLeft(match.id, character.id)


def _payload_of(request: ActionRequest) -> ActionPayload:
    payload, needed = request.payload or ActionPayload(), PAYLOAD_FIELD.get(request.type)
    for name, value in sent(payload).items():
        if (value is None) == (name == needed):
            verdict = "needs" if name == needed else "takes no"
            raise Invalid(f"payload.{name}", f"The action {request.type} {verdict} payload.{name}.")
    return payload


def _fighter_of(draft: Draft, match: Match, actor_id: str | None) -> tuple[Character, Fighter]:
    standing = {fighter.character_id for fighter in match.standing}
    character = choose_actor(
        draft, actor_id, lambda each: each.id in match.character_ids, lambda each: each.id in standing
    )
    fighter = match.fighter(character.id)
    if fighter is None:
        raise Forbidden("That character is not in this match.", character_id=character.id)
    require_unlocked(draft, *match.character_ids)
    return character, fighter


def _require_open(draft: Draft) -> None:
    if not ARENA.of(draft.world).enabled:
        raise Conflict("arena_closed", "The arena is closed. A GM can open it in the world's settings.")


def _require_standing(fighter: Fighter) -> None:
    if not fighter.hp:
        raise Conflict("eliminated", f"{fighter.name} is out of this match.")


def _not_active(match: Match) -> Conflict:
    why = "has not started yet" if match.status == "PENDING" else "is over"
    return Conflict("match_not_active", f"The match {why}.")
