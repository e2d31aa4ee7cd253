"""What happens to the things inside something that is deleted."""

from typing import Literal, NoReturn

from worlds.core.draft import Draft
from worlds.core.entities import Change
from worlds.core.errors import Conflict
from worlds.core.hooks import hook
from worlds.core.pacing import paced, paced_sorted
from worlds.core.paging import position
from worlds.table.entities.holders import Holder
from worlds.table.entities.items import OPENED_BY, Item, held_by, inside, keys_like, revise_secrets
from worlds.table.items.moving import move

Contents = Literal["spill", "delete"]


def refuse_not_empty(name: str) -> NoReturn:
    raise Conflict("not_empty", f"{name} is not empty. Add ?contents=spill or ?contents=delete.")


def empty(draft: Draft, holder_id: str, name: str, contents: Contents | None, *, spill_to: Holder) -> None:
    """Spilling reveals nothing that was hidden, and is refused whole if there is no room."""
    if contents == "delete":
        for item in list(inside(draft.world, holder_id)):
            draft.delete(item)
        return
    for item in paced(paced_sorted(held_by(draft.world, holder_id), key=position)):
        if contents is None:
            refuse_not_empty(name)
        move(draft, item, spill_to, keep_visibility=True, out_of_escrow=True)


@hook
def locks_forget_a_deleted_key(draft: Draft, change: Change[Item]) -> None:
    """If other keys of its stack are left, the lock names one of those."""
    if change.before and not change.after and (chests := list(draft.world.lookup(OPENED_BY, change.id))):
        spares = [key for key in keys_like(draft.world, change.before) if key.id != change.id]
        for chest in chests:
            revise_secrets(draft, chest, key_item_id=min(spares, key=position).id if spares else None)
