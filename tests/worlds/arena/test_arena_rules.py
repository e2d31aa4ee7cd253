import random
from itertools import combinations

import pytest
from msgspec import structs

from tests.support.play.arena import join
from tests.support.play.game import Game, person
from tests.support.play.table import roll_back
from worlds.admin.invariants.registry import structural_faults
from worlds.admin.world.commands import world_updated
from worlds.arena.grid import CELLS, STARTS, Node, Position, lay_out, steps_from
from worlds.core.draft import Draft
from worlds.core.inputs import InWorld
from worlds.core.limits import Limits
from worlds.core.operations import inner_command

A, B, C = 0, 1, 2


class Rearranging(InWorld, kw_only=True):
    match: object


@inner_command()
def rearrange(draft: Draft, request: Rearranging) -> None:
    draft.emit(world_updated(draft.put(request.match)))


class Bout(Game):
    """Seven players, named by number. No blow is critical, and a vein yields 50."""

    def __init__(self):
        super().__init__()
        self.place = self.do(self.gm, "create_place", name="Yard")["id"]
        self.do(self.gm, "create_item_definition", item_key="cup", display_name="Cup")
        self.set(enabled=True, prizes=[{"item_key": "cup"}])
        self.players, self.ids, self.sheets = [person(f"p{number}") for number in range(7)], [], []
        for player in self.players:
            self.join(player)
            self.sheets.append(self.do(self.gm, "create_sheet", name=player.name)["id"])
            fields = {"sheet_id": self.sheets[-1], "user_id": player.id, "current_place_id": self.place}
            self.ids.append(self.do(self.gm, "create_character", type="PC", **fields)["id"])

    def set(self, **arena):
        self.do(self.gm, "update_world", arena=arena)

    def enter(self, *numbers):
        for number in numbers:
            self.match_id = join(self, self.players[number]).body["id"]

    def begin(self, *cells, walls=(), nodes=(), **everyone):
        """Starts a match with one player in each cell."""
        self.enter(*range(len(cells)))
        self.pass_time(seconds=30)
        self.environment.randint = lambda low, high: low
        placed = zip(self.match.fighters, cells, strict=False)
        match = structs.replace(
            self.match.with_fighters(
                *(structs.replace(f, position=Position(*at), **everyone) for f, at in placed)
            ),
            walls=tuple(Position(*cell) for cell in walls),
            nodes=tuple(Node(Position(*cell), vein=True) for cell in nodes),
        )
        self.submit(self.gm, rearrange, Rearranging(world_id=self.world.id, match=match))

    @property
    def match(self):
        return self.stored[self.match_id]

    def act(self, number, action, wait_ms=100, **payload):
        """The result, or the code of the refusal."""
        self.pass_time(milliseconds=wait_ms)
        fields = {"match_id": self.match_id, "type": action, "payload": payload, "request_id": "deed"}
        result = self.run(self.players[number], "action", **fields)
        return result.error or result.body["result"]

    def hit(self, number, target):
        result = self.act(number, "attack", target_id=self.ids[target])
        return result if isinstance(result, str) else result["damage"]

    def give(self, number, part, **metadata):
        holder = {"type": f"character_{part}", "id": self.ids[number]}
        self.do(self.gm, "create_item", name="Thing", type="tool", holder=holder, metadata=metadata)

    def wallets(self, count):
        return [(self.stored[key].purse, self.stored[key].stamps) for key in self.sheets[:count]]


@pytest.fixture
def bout():
    bout = Bout()
    yield bout
    assert list(structural_faults(bout.world, bout.stored)) == []


def test_every_grid_is_in_one_piece_and_starts_are_far_apart():
    assert min(abs(a.x - b.x) + abs(a.y - b.y) for a, b in combinations(STARTS, 2)) == 6
    for seed in range(40):
        walls, nodes = lay_out(random.Random(seed).randint)
        assert len({*walls, *(node.position for node in nodes), *STARTS}) == 14 + 8 + 6
        assert set(steps_from(STARTS[:1], walls)) == set(CELLS) - set(walls)


def test_six_start_at_once_and_the_seventh_waits_for_the_next(bout):
    bout.enter(*range(7))
    assert [(each.status, len(each.fighters)) for each in bout.all("match")] == [
        ("ACTIVE", 6),
        ("PENDING", 1),
    ]


def test_the_bot_hunts_a_lone_player_down_and_earns_nothing(bout):
    bout.enter(A)
    bout.pass_time(seconds=29)
    assert bout.match.status == "PENDING"
    for _ in range(60):
        bout.pass_time(seconds=1)
    assert bout.match.winner_ids == (bout.match.fighters[1].character_id,)
    assert [(each.character_id, each.money) for each in bout.match.rewards] == [(bout.ids[A], 0)]
    assert [each.name for each in bout.all("standing")] == ["p0"]
    assert bout.all("item") == []


def test_edges_walls_and_fighters_block_a_move(bout):
    bout.begin((0, 1), (0, 2), walls=[(1, 1)])
    assert [bout.act(A, "move", direction=way) for way in ("west", "east", "south")] == ["blocked"] * 3
    assert bout.act(A, "move", direction="north") == {"position": {"x": 0, "y": 0}}
    assert [bout.act(A, "defend", wait_ms=wait) for wait in (99, 1)] == ["too_fast", {"shield": 20}]


def test_an_attack_reaches_the_eight_neighbours(bout):
    bout.begin((4, 4), (5, 5), (4, 6))
    assert [bout.hit(A, target) for target in (B, C, A, 6)] == [20, *["target_out_of_range"] * 3]


@pytest.mark.parametrize(
    ("in_hands", "damage"), [((5, 12), 32), ((99,), 40), ((-9,), 20), (("7", True), 20), ((2.9,), 22)]
)
def test_the_best_weapon_in_hand_counts_within_bounds(bout, in_hands, damage):
    bout.begin((4, 4), (5, 5))
    bout.give(A, "bag", weapon_bonus=20)
    for bonus in in_hands:
        bout.give(A, "hand", weapon_bonus=bonus)
    assert bout.hit(A, B) == damage


def test_a_shield_lasts_until_a_hit_or_the_next_action(bout):
    bout.begin((4, 4), (5, 5))
    bout.act(B, "defend")
    assert bout.act(B, "collect") == "nothing_to_collect"
    assert [bout.hit(A, B), bout.hit(A, B)] == [0, 20]
    bout.act(B, "defend")
    bout.act(B, "move", direction="north")
    assert bout.hit(A, B) == 20


def test_the_eliminated_drop_half_and_time_ends_the_rest(bout):
    bout.begin((4, 4), (5, 4), (9, 9), nodes=[(5, 4)], hp=20, resources=101)
    bout.hit(A, B)
    assert [bout.act(B, "defend"), bout.hit(A, B)] == ["eliminated", "target_out_of_range"]
    bout.act(A, "move", direction="east")
    assert [bout.act(A, "collect"), bout.act(A, "collect")] == [{"amount": 100}, "nothing_to_collect"]
    bout.pass_time(seconds=300)
    assert [each.score for each in bout.match.fighters] == [20 + 100 + 50 + 25, 0, 25]
    assert bout.wallets(3) == [(201 + 500, 3), (51, 0), (101 + 200, 1)]


def test_of_equal_scores_the_healthier_wins(bout):
    bout.begin((4, 4), (5, 4), (6, 4))
    bout.hit(A, B)
    bout.hit(B, C)
    bout.pass_time(seconds=300)
    assert bout.match.winner_ids == (bout.ids[A],)


def test_an_action_after_the_time_is_up_is_too_late_even_before_the_finish(bout):
    bout.begin((4, 4), (5, 4))
    bout.environment.time = bout.match.ends_at
    late = bout.run(bout.players[A], "action", match_id=bout.match_id, type="defend", request_id="late")
    assert (late.error, bout.match.status) == ("match_not_active", "ACTIVE")


def test_a_lock_on_one_fighter_stops_the_match_and_a_lock_on_a_bystander_does_not(bout):
    bout.begin((4, 4), (5, 4))
    bout.do(bout.gm, "lock_world", scope={"characters": [bout.ids[C]]})
    assert bout.hit(A, B) == 20
    bout.do(bout.gm, "lock_world", scope={"characters": [bout.ids[B]]})
    bout.pass_time(days=1)
    assert (bout.hit(A, B), bout.match.status) == ("world_locked", "ACTIVE")


def test_a_locked_lobby_keeps_nobody_else_out(bout):
    bout.enter(A)
    bout.do(bout.gm, "lock_world", scope={"characters": [bout.ids[A]]})
    bout.enter(B, C)
    bout.pass_time(seconds=30)
    assert [(each.status, len(each.fighters)) for each in bout.all("match")] == [
        ("PENDING", 1),
        ("ACTIVE", 2),
    ]


def test_a_trap_sprung_by_a_player_stops_the_match_and_its_bot(bout):
    bout.begin((0, 0))
    floor, lid = {"type": "place", "id": bout.place}, {"freeze_on_open": "world"}
    chest = bout.do(bout.gm, "create_item", name="Chest", type="container", holder=floor, container=lid)
    bout.do(bout.players[C], "open_item", item_id=chest["id"])
    frozen = bout.match
    bout.pass_time(days=1)
    assert frozen.paused
    assert bout.match == frozen


def test_closing_the_arena_pauses_its_matches(bout):
    bout.begin((4, 4), (5, 4))
    bout.set(enabled=False)
    bout.pass_time(days=1)
    assert bout.hit(A, B) == "arena_closed"
    bout.set(enabled=True)
    assert bout.hit(A, B) == 20


def test_a_rollback_under_a_lock_gives_the_clock_back_stopped(bout):
    bout.begin((4, 4), (5, 4))
    bout.act(A, "defend", wait_ms=100_000)
    then = bout.world.seq
    bout.pass_time(days=1)
    bout.do(bout.gm, "lock_world")
    roll_back(bout, then)
    assert (bout.match.paused, round(bout.match.clock.left_ms, -2)) == (True, 200_000)
    assert bout.wallets(2) == [(0, 0)] * 2


def test_a_deleted_fighter_forfeits(bout):
    bout.begin((4, 4), (5, 4), (9, 9), resources=10)
    bout.do(bout.gm, "delete_character", character_id=bout.ids[B])
    assert (bout.match.status, len(bout.match.standing)) == ("ACTIVE", 2)
    bout.do(bout.gm, "delete_character", character_id=bout.ids[C])
    # The second forfeit ends the match just before its character goes, so that sheet keeps its half.
    assert bout.wallets(3) == [(510, 3), (0, 0), (5, 0)]
    assert [each.name for each in bout.all("standing")] == ["p0"]


def test_a_lobby_goes_with_its_last_fighter(bout):
    bout.enter(A, B)
    bout.do(bout.players[A], "leave_match", match_id=bout.match_id)
    bout.enter(C)
    assert [each.position for each in bout.match.fighters] == [STARTS[1], STARTS[0]]
    bout.do(bout.players[C], "leave_match", match_id=bout.match_id)
    bout.do(bout.gm, "delete_character", character_id=bout.ids[B])
    assert bout.all("match") == []


def test_a_full_bag_and_purse_do_not_stop_a_finish(bout):
    bout.begin((4, 4), (5, 4), hp=20)
    bout.do(bout.gm, "update_sheet", sheet_id=bout.sheets[A], bag_slots=0)
    bout.environment.limits = Limits(money=120, quantity=1)
    bout.hit(A, B)
    assert (bout.wallets(1), [each.name for each in bout.all("item")]) == ([(120, 1)], ["Cup"])


@pytest.mark.parametrize("mishap", ["full world", "prize withdrawn"])
def test_a_prize_that_cannot_be_made_does_not_stop_a_finish(bout, mishap):
    bout.begin((4, 4), (5, 4), hp=20)
    if mishap == "full world":
        bout.environment.limits = Limits(world_entities=len(bout.world.entities))
    else:
        bout.do(bout.gm, "delete_item_definition", item_key="cup")
        bout.set(lobby_seconds=5)
    bout.hit(A, B)
    assert (bout.wallets(1), bout.all("item")) == ([(500, 3)], [])


def test_the_audit_finds_a_tampered_match_or_standing(bout):
    bout.begin((4, 4), (5, 4), hp=20)
    bout.hit(A, B)
    winner = bout.match.fighters[A]
    for tampered, fault in (
        (bout.match.with_fighters(structs.replace(winner, score=999)), "not the sum"),
        (bout.match.with_fighters(structs.replace(winner, position=Position(0, 10))), "off its grid"),
        (structs.replace(bout.match, status="ACTIVE"), "suit its status"),
    ):
        assert fault in next(structural_faults(bout.world, bout.stored | {tampered.id: tampered}))
