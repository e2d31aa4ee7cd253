"""Random commands by several callers, refereed after each. WORLDKEEP_PLAY_SEEDS sets how many games."""

import os
import pkgutil
from collections import Counter
from contextlib import suppress
from importlib import import_module

import pytest
from msgspec import structs

from tests.support import play
from tests.support.play.game import MOVES, OPENINGS, Game, NothingToPick
from tests.support.play.guests import GUEST, GUEST_MOVES, let_a_guest_in
from tests.support.play.referee import Referee
from tests.support.play.table import set_table
from worlds.core.limits import Limits
from worlds.core.sight import GM_SIGHT
from worlds.economy.inventory import goods
from worlds.economy.loot import heaps
from worlds.registry import OPERATIONS
from worlds.table.entities import members

for module in pkgutil.iter_modules(play.__path__, f"{play.__name__}."):
    import_module(module.name)

FIRST_SEED = int(os.environ.get("WORLDKEEP_PLAY_FIRST_SEED", 0))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("WORLDKEEP_PLAY_SEEDS", 12)))
MOVES_PER_GAME = 400
ENDS_THE_GAME = {"delete_world"}


def play_one_game(seed, *, with_guest=False):
    game = Game(seed, Limits(container_depth=3))
    set_table(game)
    referee = Referee(game)
    for prepare in OPENINGS:
        prepare(game)
    if with_guest:
        let_a_guest_in(game)
    moves, weights = zip(*MOVES, *(GUEST_MOVES if with_guest else ()), strict=True)
    for make_move in game.chance.choices(moves, weights, k=MOVES_PER_GAME):
        with suppress(NothingToPick):
            make_move(game)
    referee.check_replays()
    referee.check_feeds()
    return referee.outcomes


def test_every_command_keeps_the_world_whole_and_every_screen_right():
    outcomes = Counter()
    for seed in SEEDS:
        try:
            outcomes += play_one_game(seed)
        except Exception as failure:
            failure.add_note(f"Repeat with WORLDKEEP_PLAY_FIRST_SEED={seed} WORLDKEEP_PLAY_SEEDS=1")
            raise
    commands = {name for name, operation in OPERATIONS.items() if operation.style == "command"}
    succeeded = {name for name, error in outcomes if error is None}
    assert commands - ENDS_THE_GAME - succeeded == set(), "give these commands a move in tests/support/play"


@pytest.mark.parametrize("field", ["name", "type", "description", "avatar_url", "icon", "metadata"])
def test_the_play_catches_a_disguise_that_lets_one_field_through(monkeypatch, field):
    sound = goods.disguised

    def leaky(state, item, disguise):
        return structs.replace(sound(state, item, disguise), **{field: getattr(item, field)})

    monkeypatch.setattr(goods, "disguised", leaky)
    with pytest.raises(AssertionError, match=r"told \w+ the truth"):
        play_one_game(0)


@pytest.mark.parametrize("seed", SEEDS[::6])
def test_a_guest_sees_and_does_only_what_a_player_may(seed):
    outcomes = play_one_game(seed, with_guest=True)
    assert outcomes["create_invitation", "forbidden"] + outcomes["update_member", "forbidden"]


@pytest.mark.parametrize(("gift", "complaint"), [("sight", "has a GM's sight"), ("is_gm", "ran the GM's")])
def test_the_play_catches_a_guest_who_is_given_too_much(monkeypatch, gift, complaint):
    sound = members.Seat

    def generous(actor, *rest):
        seat = sound(actor, *rest)
        extra = {gift: GM_SIGHT if gift == "sight" else True}
        return structs.replace(seat, **extra) if actor.id.startswith(GUEST) else seat

    monkeypatch.setattr(members, "Seat", generous)
    with pytest.raises(AssertionError, match=f"{GUEST}.* {complaint}"):
        play_one_game(0, with_guest=True)


def test_the_play_catches_money_that_is_collected_and_stays_in_its_heap(monkeypatch):
    monkeypatch.setattr(heaps, "_take_out", lambda draft, heap, amount, by: 0)
    with pytest.raises(AssertionError, match="changed the totals"):
        list(map(play_one_game, range(3)))
