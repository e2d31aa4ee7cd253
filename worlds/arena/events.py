"""What happens in a match. Every member is told."""

from datetime import datetime
from typing import Literal

from msgspec import Struct, structs

from worlds.arena.entities import FighterView, GridView, Match, MatchStatus, Reward, view_fighters, view_grid
from worlds.arena.grid import Position
from worlds.core.events import Event, event, mention
from worlds.core.projection import Witness
from worlds.economy.reasons import LedgerEvent, Reason

ActionType = Literal["move", "attack", "defend", "collect"]


class ActionResult(Struct, frozen=True, omit_defaults=True):
    """By type: move `position`; attack `damage` and `target_hp`; defend `shield`; collect `amount`."""

    position: Position | None = None
    damage: int | None = None
    target_hp: int | None = None
    shield: int | None = None
    amount: int | None = None


class MatchEvent(LedgerEvent, frozen=True):
    match_id: str

    def shown_to(self, witness: Witness) -> Event:
        return self

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason("system_reward" if quantity_change > 0 else "consumption", self.match_id)


@event("match.state")
class MatchState(MatchEvent, frozen=True):
    """Someone joined or left a waiting match, or it started."""

    status: MatchStatus
    grid: GridView
    players: list[FighterView]
    started_at: datetime | None
    ends_at: datetime | None


def state_of(match: Match) -> MatchState:
    return MatchState(
        match.id, match.status, view_grid(match), view_fighters(match), match.started_at, match.ends_at
    )


match_cancelled = mention("match.cancelled")


@event("match.action")
class MatchAction(MatchEvent, frozen=True):
    """A fighter acted. The bot's actions have no `action_id`."""

    action_id: str | None
    character_id: str
    name: str
    type: ActionType
    target_id: str | None
    result: ActionResult
    critical: bool
    sealed: bool


@event("match.player_eliminated")
class PlayerEliminated(MatchEvent, frozen=True):
    """A fighter is out, and `dropped` lies where it stood. One that gave up has no `eliminated_by`."""

    character_id: str
    name: str
    eliminated_by: str | None
    dropped: int


class FinalScore(Struct, frozen=True):
    character_id: str
    name: str
    score: int
    hp: int


@event("match.finished")
class MatchFinished(MatchEvent, frozen=True):
    """A match ended and was paid. `winner_id` is null when several share the win."""

    winner_id: str | None
    winner_ids: tuple[str, ...]
    final_scores: list[FinalScore]
    rewards: list[Reward]

    def shown_to(self, witness: Witness) -> Event:
        return structs.replace(self, rewards=[reward.seen_by(witness.sight) for reward in self.rewards])
