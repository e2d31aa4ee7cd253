"""Runs one command on a draft."""

from typing import Any

from worlds.core.draft import Draft
from worlds.core.entities import KIND_OF
from worlds.core.inputs import Id, Input, InWorld
from worlds.core.operations import Answer, Operation, inner_command


def decide(draft: Draft, operation: Operation, request: Input) -> Answer[Any]:
    """Leaves the command's events applied to the world, or raises and leaves the world as it was."""
    try:
        seat = operation.admit(draft, request)
        if seat is not None:
            draft.authoring = seat.is_gm or ("write" in (seat.scopes or ()) and "write" in operation.scopes)
        result = operation.handler(draft, request)
        draft.finish()
    except BaseException:
        draft.discard()
        raise
    return result if type(result) is Answer else Answer(operation.status, result)


class Deadline(InWorld, kw_only=True):
    entity_id: Id


@inner_command()
def meet_deadline(draft: Draft, deadline: Deadline) -> None:
    """Does nothing unless the deadline still stands, so any number of nodes may submit it."""
    entity = draft.world.get(deadline.entity_id)
    if entity is None:
        return
    kind = KIND_OF[type(entity)]
    due = kind.due(entity) if kind.due else None
    if due is not None and due <= draft.now:
        for rule in kind.on_due:
            rule(draft, entity)
