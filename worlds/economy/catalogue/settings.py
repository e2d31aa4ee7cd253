"""The language of a world's catalogue, and the coins that its prices are written in."""

import re
from typing import Annotated

from msgspec import Meta

from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.economy.catalogue.inputs import Language
from worlds.table.entities.world import Setting

CoinName = Annotated[str, Meta(min_length=1, max_length=30)]
Coins = Annotated[dict[CoinName, Annotated[int, Meta(ge=1, le=10**15)]], Meta(min_length=1, max_length=20)]


def _check_coins(draft: Draft, coins: dict[str, int]) -> None:
    for name in coins:
        # A digit or a separator in a coin's name would make "2 gp 5 sp" unreadable.
        if name != name.strip() or re.search(r"[\d,;+&]", name):
            raise Invalid("coins", f'The coin "{name}" may not hold digits, outer spaces or any of , ; + &')
    if 1 not in coins.values():
        raise Invalid("coins", "Money is counted in the smallest coin, so one coin must be worth 1.")
    if len({name.casefold() for name in coins}) < len(coins):
        raise Invalid("coins", "Two coins have the same name but for capitals.")


LANGUAGE = Setting("language", Language, "en")
COINS = Setting("coins", Coins, {"pp": 1000, "gp": 100, "ep": 50, "sp": 10, "cp": 1}, check=_check_coins)
WEIGHT_UNIT = Setting("weight_unit", Annotated[str, Meta(min_length=1, max_length=30)], "lb")
