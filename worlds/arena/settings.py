"""Whether the arena is open, how long it takes and what it pays."""

from typing import Annotated

from msgspec import UNSET, Meta, Struct, UnsetType, structs

from worlds.core.draft import Draft
from worlds.core.inputs import Count, Input, Money
from worlds.economy.catalogue.checks import need_definition
from worlds.economy.catalogue.inputs import ItemKey
from worlds.table.entities.world import Setting

LONGEST_SECONDS = 86_400


class WinnersPay(Struct, frozen=True, forbid_unknown_fields=True):
    money: Money = 500
    stamps: Count = 3


class SurvivorsPay(Struct, frozen=True, forbid_unknown_fields=True):
    money: Money = 200
    stamps: Count = 1


class ArenaRewards(Struct, frozen=True, forbid_unknown_fields=True):
    """Paid on top of what each fighter collected."""

    winner: WinnersPay = WinnersPay()
    survivor: SurvivorsPay = SurvivorsPay()


class Prize(Struct, frozen=True, forbid_unknown_fields=True):
    """Its chance is its share of all the weights."""

    item_key: ItemKey
    weight: Annotated[int, Meta(ge=1, le=10**6)] = 1


LobbySeconds = Annotated[int, Meta(ge=0, le=LONGEST_SECONDS)]
MatchSeconds = Annotated[int, Meta(ge=1, le=LONGEST_SECONDS)]
Prizes = Annotated[tuple[Prize, ...], Meta(max_length=100)]


class Arena(Struct, frozen=True):
    """To players, `prizes` is always empty."""

    enabled: bool = False
    lobby_seconds: LobbySeconds = 30
    match_seconds: MatchSeconds = 300
    rewards: ArenaRewards = ArenaRewards()
    prizes: Prizes = ()


class ArenaPatch(Input, kw_only=True):
    enabled: bool | UnsetType | None = UNSET
    lobby_seconds: LobbySeconds | UnsetType | None = UNSET
    match_seconds: MatchSeconds | UnsetType | None = UNSET
    rewards: ArenaRewards | UnsetType | None = UNSET
    prizes: Prizes | UnsetType | None = UNSET


def _check_new_prizes(draft: Draft, arena: Arena) -> None:
    """An old one may have left the catalogue since. It is never drawn, and stops no other change."""
    known = {prize.item_key for prize in ARENA.of(draft.world).prizes}
    for prize in arena.prizes:
        if prize.item_key not in known:
            need_definition(draft.world, prize.item_key)


ARENA: Setting[Arena] = Setting(
    "arena",
    Arena,
    Arena(),
    patch_type=ArenaPatch,
    check=_check_new_prizes,
    for_players=lambda arena: structs.replace(arena, prizes=()),
)
PUBLIC_LEADERBOARD = Setting("public_leaderboard", bool, False)
