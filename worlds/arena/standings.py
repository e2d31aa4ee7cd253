"""Each character's total over its finished matches, and the rows that the public leaderboard sums."""

import heapq
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msgspec import Struct

from worlds.arena.entities import Fighter
from worlds.arena.settings import PUBLIC_LEADERBOARD
from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Index, Kind
from worlds.core.hooks import hook
from worlds.core.projection import Scene
from worlds.core.state import State
from worlds.table.entities.characters import Character
from worlds.table.entities.world import WorldInfo

PLACES = 100


class Standing(Entity, frozen=True, kw_only=True):
    character_id: str
    name: str
    """As in its last finished match."""
    score: int = 0
    matches: int = 0


STANDING: Kind[Standing] = Kind(
    "standing",
    Standing,
    lambda state, sight, standing: None,
    concerns=lambda state, standing: (standing.character_id,),
)
STANDING_OF: Index[Standing] = Index(STANDING, lambda standing: standing.character_id)


def enrol(draft: Draft, fighter: Fighter) -> None:
    """Done on joining, so that a finish needs no room in a full world."""
    if not draft.world.lookup(STANDING_OF, fighter.character_id):
        draft.create(Standing, character_id=fighter.character_id, name=fighter.name)


def record(draft: Draft, fighter: Fighter) -> None:
    for old in list(draft.world.lookup(STANDING_OF, fighter.character_id)):
        draft.update(old, name=fighter.name, score=old.score + fighter.score, matches=old.matches + 1)


@hook
def the_deleted_leave_the_leaderboard(draft: Draft, change: Change[Character]) -> None:
    if change.after is None:
        for standing in list(draft.world.lookup(STANDING_OF, change.id)):
            draft.delete(standing)


class LeaderboardEntry(Struct, frozen=True):
    rank: int
    character_id: str
    name: str
    score: int


def ranked(scores: Iterable[tuple[Standing, int]]) -> list[LeaderboardEntry]:
    """The best hundred. Of equal scores, whoever entered the arena first ranks higher."""
    best = heapq.nsmallest(PLACES, scores, key=lambda pair: (-pair[1], pair[0].created_at, pair[0].id))
    return [
        LeaderboardEntry(rank, standing.character_id, standing.name, score)
        for rank, (standing, score) in enumerate(best, 1)
    ]


def leaders_of(state: State) -> list[LeaderboardEntry]:
    return ranked((standing, standing.score) for standing in state.all(STANDING) if standing.matches)


class ScoreRow(NamedTuple):
    table = "arena_scores"  # type: ignore[misc]

    world_id: str
    standing_id: str
    seq: int
    score_change: int


class OptInRow(NamedTuple):
    """A world is on the public leaderboard while its rows sum to 1."""

    table = "arena_opt_ins"  # type: ignore[misc]

    world_id: str
    seq: int
    change: int


@hook
def post_scores_for_the_public(scene: Scene, change: Change[Standing]) -> Sequence[ScoreRow]:
    """Scores that a world is founded with come from an archive, which anyone can edit, and are left out."""
    before, after = (each.score if each else 0 for each in (change.before, change.after))
    seq = scene.entry.seq
    return (
        [ScoreRow._make((scene.world.id, change.id, seq, after - before))]
        if seq > 1 and before != after
        else []
    )


@hook
def post_whether_scores_are_public(scene: Scene, change: Change[WorldInfo]) -> Sequence[OptInRow]:
    was, now = (bool(it and PUBLIC_LEADERBOARD.stored_in(it)) for it in (change.before, change.after))
    return [OptInRow._make((scene.world.id, scene.entry.seq, now - was))] if was != now else []
