"""Whether the GM has the last word on purchases."""

from worlds.world.info import Setting

TRADES_NEED_APPROVAL = Setting("trades_need_approval", bool, False)
