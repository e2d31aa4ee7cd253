"""Eliminations, and the end of a match. Nothing here refuses, so a match always ends."""

from msgspec import structs

from worlds.arena.entities import Fighter, Match, Reward
from worlds.arena.events import FinalScore, MatchFinished, PlayerEliminated
from worlds.arena.grid import Node
from worlds.arena.settings import ARENA, Prize
from worlds.arena.standings import record
from worlds.core.draft import Draft
from worlds.core.errors import Refusal
from worlds.economy.inventory.goods import Amount, Lot, bag_of, count_goods, lot_of, make_goods
from worlds.economy.wallet import reward
from worlds.table.entities.characters import Character

SURVIVAL_SCORE = 25


def eliminate(draft: Draft, match: Match, fighter: Fighter, by: str | None = None) -> Match:
    dropped = fighter.resources // 2
    match = match.with_fighters(
        structs.replace(fighter, hp=0, shield=0, resources=fighter.resources - dropped)
    )
    if dropped:
        node = match.node_at(fighter.position) or Node(fighter.position)
        match = match.with_node(structs.replace(node, dropped=node.dropped + dropped))
    draft.put(match)
    draft.emit(PlayerEliminated(match.id, fighter.character_id, fighter.name, by, dropped))
    return finish(draft, match) if len(match.standing) == 1 else match


def finish(draft: Draft, match: Match) -> Match:
    """Ends the match and pays for it in one event."""
    survivors = [structs.replace(each, score=each.score + SURVIVAL_SCORE) for each in match.standing]
    match = match.with_fighters(*survivors)
    best = max((each.score, each.hp) for each in survivors)
    winner_ids = tuple(each.character_id for each in survivors if (each.score, each.hp) == best)
    rewards = []
    for fighter in match.fighters:
        if character := draft.world.find(Character, fighter.character_id):
            rewards.append(_pay(draft, character, fighter, won=character.id in winner_ids))
            record(draft, fighter)
    match = draft.update(
        match,
        status="FINISHED",
        clock=None,
        bot_acts_at=None,
        finished_at=draft.now,
        winner_ids=winner_ids,
        rewards=tuple(rewards),
    )
    placed = sorted(match.fighters, key=lambda each: (not each.hp, -each.score, -each.hp))
    scores = [FinalScore(each.character_id, each.name, each.score, each.hp) for each in placed]
    sole_winner = winner_ids[0] if len(winner_ids) == 1 else None
    draft.emit(MatchFinished(match.id, sole_winner, winner_ids, scores, rewards))
    return match


def _pay(draft: Draft, character: Character, fighter: Fighter, *, won: bool) -> Reward:
    arena = ARENA.of(draft.world)
    pay = arena.rewards.winner if won else arena.rewards.survivor
    money, stamps = (pay.money, pay.stamps) if fighter.hp else (0, 0)
    money, stamps = reward(draft, character, money=money + fighter.resources, stamps=stamps)
    return Reward(character.id, money, stamps, _give_prize(draft, character, arena.prizes) if won else None)


def _can_be_made(draft: Draft, prize: Prize) -> bool:
    """A match must end even if its prize has left the catalogue, or is a pack too large to make."""
    try:
        count = count_goods(draft, [Amount(item_key=prize.item_key, quantity=1)])
    except Refusal:
        return False
    return len(draft.world.entities) + count <= draft.limits.world_entities


def _give_prize(draft: Draft, winner: Character, prizes: tuple[Prize, ...]) -> Lot | None:
    offered = [prize for prize in prizes if _can_be_made(draft, prize)]
    if not offered:
        return None
    ticket = draft.environment.randint(1, sum(prize.weight for prize in offered))
    drawn = next(prize for prize in offered if (ticket := ticket - prize.weight) <= 0)
    amount = Amount(item_key=drawn.item_key, quantity=1)
    make_goods(draft, bag_of(winner.id), [amount], overflow=True)
    return lot_of(draft.world, amount, 1)
