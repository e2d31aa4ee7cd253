"""Matches. Only unfinished ones are kept in memory, and every member may watch them all."""

from datetime import datetime, timedelta
from functools import lru_cache
from typing import Annotated, Literal

from msgspec import Meta, Struct, structs

from worlds.arena.grid import CELLS, SIZE, Node, Position
from worlds.arena.settings import LONGEST_SECONDS
from worlds.core.entities import Entity, Kind
from worlds.core.ids import world_of
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.economy.inventory.goods import Lot

MatchStatus = Literal["PENDING", "ACTIVE", "FINISHED"]
FULL_HP = 100


class Fighter(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """The name is the one it joined under, so watchers learn nothing of a character after that."""

    character_id: str
    name: str
    position: Position
    is_bot: bool = False
    hp: int = FULL_HP
    shield: int = 0
    score: int = 0
    resources: int = 0
    acted_at: datetime | None = None


class MatchClock(Struct, frozen=True):
    """What was left of the lobby or the fight at the moment `as_of`."""

    left_ms: Annotated[int, Meta(ge=0, le=LONGEST_SECONDS * 1000)]
    as_of: datetime
    running: bool = True

    @property
    def ends_at(self) -> datetime | None:
        return self.as_of + timedelta(milliseconds=self.left_ms) if self.running else None


class Reward(Struct, frozen=True):
    """What a fighter was paid, its resources included. Only GMs and its own player get `prize`."""

    character_id: str
    money: int
    stamps: int
    prize: Lot | None = None

    def seen_by(self, sight: Sight) -> "Reward":
        if self.prize is None or sight.sees_all or sight.controls(self.character_id):
            return self
        return structs.replace(self, prize=None)


class Match(Entity, frozen=True, kw_only=True):
    """A lobby, a fight or its result. An eliminated fighter stays in `fighters`, with no hp."""

    status: MatchStatus = "PENDING"
    walls: tuple[Position, ...]
    nodes: tuple[Node, ...]
    fighters: tuple[Fighter, ...]
    clock: MatchClock | None = None
    """None once it has finished."""
    bot_acts_at: datetime | None = None
    started_at: datetime | None = None
    finished_at: datetime | None = None
    winner_ids: tuple[str, ...] = ()
    rewards: tuple[Reward, ...] = ()

    @property
    def standing(self) -> list[Fighter]:
        return [fighter for fighter in self.fighters if fighter.hp]

    @property
    def character_ids(self) -> list[str]:
        """Those of the eliminated may no longer exist."""
        return [fighter.character_id for fighter in self.fighters if not fighter.is_bot]

    @property
    def ends_at(self) -> datetime | None:
        return self.clock.ends_at if self.clock else None

    @property
    def paused(self) -> bool:
        return self.clock is not None and not self.clock.running

    def is_overdue(self, now: datetime) -> bool:
        return self.ends_at is not None and self.ends_at <= now

    def fighter(self, character_id: str | None) -> Fighter | None:
        return next((each for each in self.fighters if each.character_id == character_id), None)

    def node_at(self, position: Position) -> Node | None:
        return next((node for node in self.nodes if node.position == position), None)

    def with_fighters(self, *revised: Fighter) -> "Match":
        by_id = {fighter.character_id: fighter for fighter in (*self.fighters, *revised)}
        return structs.replace(self, fighters=tuple(by_id.values()))

    def with_node(self, revised: Node) -> "Match":
        by_position = {node.position: node for node in (*self.nodes, revised)}
        return structs.replace(self, nodes=tuple(by_position.values()))


class CellView(Struct, frozen=True, gc=False):
    x: int
    y: int
    type: Literal["empty", "wall", "resource"]
    depleted: bool


class GridView(Struct, frozen=True):
    """Every cell, row by row from the north-west corner."""

    size: int
    cells: tuple[CellView, ...]


class FighterView(Struct, frozen=True):
    """At 0 hp a fighter is eliminated, and no longer takes up its cell."""

    character_id: str
    name: str
    hp: int
    score: int
    position: Position
    shield: int
    resources: int
    is_bot: bool


class MatchView(Struct):
    """`ends_at` ends the lobby or the fight. While `paused` it is null, and `paused_with_ms` is left."""

    id: str
    world_id: str
    status: MatchStatus
    grid: GridView
    players: list[FighterView]
    ends_at: datetime | None
    paused: bool
    paused_with_ms: int | None
    winner_ids: tuple[str, ...]
    rewards: list[Reward]
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


def view_grid(match: Match) -> GridView:
    return _draw_grid(match.walls, match.nodes)


@lru_cache(maxsize=256)
def _draw_grid(walls: tuple[Position, ...], nodes: tuple[Node, ...]) -> GridView:
    """Cached, as every action is shown before and after to each point of view, and few change the ground."""
    drawn = {cell: CellView(cell.x, cell.y, "empty", False) for cell in CELLS}
    drawn |= {cell: CellView(cell.x, cell.y, "wall", False) for cell in walls}
    for node in nodes:
        drawn[node.position] = CellView(node.position.x, node.position.y, "resource", node.depleted)
    return GridView(SIZE, tuple(drawn.values()))


def view_fighters(match: Match) -> list[FighterView]:
    fields = FighterView.__struct_fields__
    return [FighterView(*(getattr(fighter, name) for name in fields)) for fighter in match.fighters]


def view_match(state: State, sight: Sight, match: Match) -> MatchView:
    return present(
        MatchView,
        match,
        sight,
        grid=view_grid(match),
        players=view_fighters(match),
        ends_at=match.ends_at,
        paused=match.paused,
        paused_with_ms=match.clock.left_ms if match.clock and match.paused else None,
        rewards=[reward.seen_by(sight) for reward in match.rewards],
    )


def _next_deadline(match: Match) -> datetime | None:
    ends_at = match.ends_at
    return ends_at and min(ends_at, match.bot_acts_at or ends_at)


MATCH: Kind[Match] = Kind(
    "match",
    Match,
    view_match,
    listed_as="matches",
    sees=lambda state, sight, match: True,
    resident=lambda match: match.status != "FINISHED",
    folder=lambda match: world_of(match.id),
    concerns=lambda state, match: match.character_ids,
    due=_next_deadline,
)


def match_of(state: State, character_id: str) -> Match | None:
    """The unfinished match that a character still stands in. There is at most one."""
    for match in state.all(MATCH):
        if (fighter := match.fighter(character_id)) and fighter.hp:
            return match
    return None
