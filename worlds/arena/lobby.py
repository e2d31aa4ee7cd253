"""How a match gathers its fighters, starts, and runs out of time."""

from worlds.arena.bot import new_bot, take_turn
from worlds.arena.clock import BOT_PACE, keep_time
from worlds.arena.entities import MATCH, Fighter, Match, MatchClock, match_of
from worlds.arena.events import match_cancelled, state_of
from worlds.arena.finishing import eliminate, finish
from worlds.arena.grid import STARTS, lay_out
from worlds.arena.settings import ARENA
from worlds.arena.standings import enrol
from worlds.core.draft import Draft
from worlds.core.hooks import hook
from worlds.core.paging import position
from worlds.table.entities.characters import Character, name_of


def admit(draft: Draft, character: Character) -> Match:
    """A lobby that a lock has stopped is passed over, so one locked character keeps nobody else out."""
    lobbies = [each for each in draft.world.all(MATCH) if each.status == "PENDING"]
    joinable = [each for each in lobbies if draft.seat.is_gm or not each.paused]
    match = min(joinable, key=position) if joinable else _open_lobby(draft)
    taken = {fighter.position for fighter in match.fighters}
    start = next(cell for cell in STARTS if cell not in taken)
    fighter = Fighter(character_id=character.id, name=name_of(draft.world, character), position=start)
    enrol(draft, fighter)
    match = _announce(draft, match.with_fighters(fighter))
    return _start(draft, match) if len(match.fighters) == len(STARTS) else match


def withdraw(draft: Draft, match: Match, character_id: str) -> None:
    """Takes a standing fighter out of a lobby, or eliminates it from a fight."""
    fighter = match.fighter(character_id)
    assert fighter is not None
    if match.status == "ACTIVE":
        eliminate(draft, match, fighter)
    elif others := tuple(each for each in match.fighters if each is not fighter):
        _announce(draft, draft.update(match, fighters=others))
    else:
        draft.delete(match)
        draft.emit(match_cancelled(match))


def _open_lobby(draft: Draft) -> Match:
    walls, nodes = lay_out(draft.environment.randint)
    clock = MatchClock(ARENA.of(draft.world).lobby_seconds * 1000, draft.now)
    return draft.create(Match, walls=walls, nodes=nodes, fighters=(), clock=clock)


def _start(draft: Draft, match: Match) -> Match:
    alone = len(match.fighters) == 1
    if alone:
        match = match.with_fighters(new_bot(match, match.fighters[0].position.opposite))
    started = draft.update(
        match,
        status="ACTIVE",
        started_at=draft.now,
        clock=MatchClock(ARENA.of(draft.world).match_seconds * 1000, draft.now),
        bot_acts_at=draft.now + BOT_PACE if alone else None,
    )
    return _announce(draft, started)


def _announce(draft: Draft, match: Match) -> Match:
    match = keep_time(draft, draft.put(match))
    draft.emit(state_of(match))
    return match


@hook
def meet_the_next_deadline(draft: Draft, match: Match) -> None:
    if match.status == "PENDING":
        _start(draft, match)
    elif match.is_overdue(draft.now):
        finish(draft, match)
    else:
        take_turn(draft, match)


@hook
def leave_the_arena(draft: Draft, character: Character) -> None:
    if match := match_of(draft.world, character.id):
        withdraw(draft, match, character.id)
