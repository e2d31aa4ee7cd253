"""Stops and starts the clocks of matches, in whichever event gives a reason to."""

from datetime import timedelta
from typing import Any

from worlds.arena.entities import MATCH, Match, MatchClock
from worlds.arena.settings import ARENA
from worlds.core.draft import Draft
from worlds.core.entities import Change
from worlds.core.hooks import hook
from worlds.table.locks import lock_on

BOT_PACE = timedelta(milliseconds=800)
MILLISECOND = timedelta(milliseconds=1)


def keep_time(draft: Draft, match: Match) -> Match:
    """A lock on one fighter stops the whole match, or the others could strike someone who cannot answer.

    In a rollback, the clock gets back the time that it had at the moment gone back to.
    """
    clock = match.clock
    if clock is None:
        return match
    running = ARENA.of(draft.world).enabled and lock_on(draft.world, match.character_ids) is None
    if running == clock.running and (draft.rewound_to is None or clock.as_of == draft.now):
        return match
    spent_ms = max(0, ((draft.rewound_to or draft.now) - clock.as_of) // MILLISECOND) if clock.running else 0
    return draft.update(
        match,
        clock=MatchClock(max(0, clock.left_ms - spent_ms), draft.now, running),
        bot_acts_at=match.bot_acts_at and draft.now + BOT_PACE,
    )


@hook
def keep_time_in_every_match(draft: Draft, change: Change[Any]) -> None:
    if draft.world.exists:
        for match in list(draft.world.all(MATCH)):
            keep_time(draft, match)


@hook
def a_match_brought_back_keeps_time(draft: Draft, change: Change[Match]) -> None:
    if draft.rewound_to and change.after:
        keep_time(draft, change.after)
