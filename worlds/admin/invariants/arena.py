"""Matches could have been played, and standings sum them."""

from collections import Counter
from collections.abc import Iterator, Mapping

from worlds.arena.entities import FULL_HP, MATCH, Match
from worlds.arena.grid import ON_GRID, STARTS
from worlds.arena.standings import STANDING
from worlds.core.entities import Entity
from worlds.core.hooks import invariant
from worlds.core.state import World
from worlds.table.entities.characters import Character


@invariant
def every_match_could_have_been_played(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for match in entities.values():
        if isinstance(match, Match):
            if not _is_laid_out(match):
                yield f"match {match.id} has something off its grid, or two things in one cell"
            if not _suits_its_status(match):
                yield f"match {match.id} has fighters or a clock that do not suit its status"


def _is_laid_out(match: Match) -> bool:
    solid = [*match.walls, *(fighter.position for fighter in match.standing)]
    ground = [*match.walls, *(node.position for node in match.nodes)]
    apart = all(len(set(cells)) == len(cells) for cells in (solid, ground))
    places = [*ground, *(fighter.position for fighter in match.fighters)]
    if match.status == "PENDING" and any(fighter.position not in STARTS for fighter in match.fighters):
        return False
    return apart and ON_GRID.issuperset(places) and set(match.walls).isdisjoint(STARTS)


def _suits_its_status(match: Match) -> bool:
    count, standing = len(match.fighters), len(match.standing)
    bots = count - len(match.character_ids)
    return (
        len({fighter.character_id for fighter in match.fighters}) == count <= len(STARTS)
        and all(fighter.hp <= FULL_HP for fighter in match.fighters)
        and (bots == 0 or (bots, count) == (1, 2))
        and (match.clock is None) == (match.status == "FINISHED")
        and (match.bot_acts_at is not None) == (match.status == "ACTIVE" and bots == 1)
        and (match.status != "PENDING" or (0 < standing == count < len(STARTS) and not bots))
        and (match.status != "ACTIVE" or standing > 1)
    )


@invariant
def every_fighter_stands_in_one_match(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    fighting = [each.character_id for match in state.all(MATCH) for each in match.standing if not each.is_bot]
    for character_id, matches in Counter(fighting).items():
        if matches > 1 or state.find(Character, character_id) is None:
            yield f"character {character_id} stands in several matches, or in one without existing"


@invariant
def every_standing_sums_its_matches(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    earned: Counter[str] = Counter()
    for match in entities.values():
        if isinstance(match, Match) and match.status == "FINISHED":
            earned.update({fighter.character_id: fighter.score for fighter in match.fighters})
    ranked = set()
    for standing in state.all(STANDING):
        if standing.character_id in ranked or state.find(Character, standing.character_id) is None:
            yield f"standing {standing.id} has no character of its own"
        elif standing.score != earned[standing.character_id]:
            yield f"standing {standing.id} is not the sum of its character's finished matches"
        ranked.add(standing.character_id)
