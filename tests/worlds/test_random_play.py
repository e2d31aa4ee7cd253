"""Random commands by several callers, refereed after each. WORLDKEEP_PLAY_SEEDS sets how many games."""

import os
import pkgutil
from collections import Counter
from contextlib import suppress
from importlib import import_module

from tests.support import play
from tests.support.play.game import MOVES, OPENINGS, Game, NothingToPick
from tests.support.play.referee import Referee
from tests.support.play.table import set_table
from worlds.core.limits import Limits
from worlds.registry import OPERATIONS

for module in pkgutil.iter_modules(play.__path__, f"{play.__name__}."):
    import_module(module.name)

FIRST_SEED = int(os.environ.get("WORLDKEEP_PLAY_FIRST_SEED", 0))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("WORLDKEEP_PLAY_SEEDS", 12)))
MOVES_PER_GAME = 400
ENDS_THE_GAME = {"delete_world"}


def play_one_game(seed):
    game = Game(seed, Limits(container_depth=3))
    set_table(game)
    referee = Referee(game)
    for prepare in OPENINGS:
        prepare(game)
    moves, weights = zip(*MOVES, strict=True)
    for make_move in game.chance.choices(moves, weights, k=MOVES_PER_GAME):
        with suppress(NothingToPick):
            make_move(game)
    referee.check_replays()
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
