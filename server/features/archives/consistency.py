"""Whether an archive's entities make a world that the rules could have made."""

from collections.abc import Iterator, Mapping

from worlds.admin.invariants.registry import structural_faults
from worlds.admin.world.view import WORLD
from worlds.core.entities import KIND_OF, Entity
from worlds.core.limits import Limits
from worlds.core.sight import GM_SIGHT
from worlds.core.state import World
from worlds.table.entities.items import ITEM, Item
from worlds.table.entities.members import Member, member_id
from worlds.table.entities.world import WorldInfo


def first_fault(world_id: str, entities: Mapping[str, Entity], limits: Limits) -> str | None:
    return next(_faults(world_id, entities, limits), None)


def _faults(world_id: str, entities: Mapping[str, Entity], limits: Limits) -> Iterator[str]:
    """Each step counts on those before it having found nothing."""
    state = World(world_id)
    state.add(entities.values())
    info = state.find(WorldInfo, world_id)
    if info is None or len(state.all(WORLD)) > 1:
        yield "it must have exactly one entity of the kind world, with the id that its first line gives"
        return
    owner_id = member_id(world_id, info.owner_user_id)
    owner = Member(
        id=owner_id, created_at=info.created_at, user_id=info.owner_user_id, display_name="", role="gm"
    )
    state.add([owner])
    yield from _nested_too_deep(state, limits.container_depth)
    yield from structural_faults(state, entities)
    # A kind that has no check of its own still follows its references when it is shown.
    for entity in entities.values():
        kind = KIND_OF[type(entity)]
        try:
            kind.view(state, GM_SIGHT, entity)
        except (AssertionError, LookupError, ValueError):
            yield f"{kind.name} {entity.id} is malformed, or refers to something that does not exist"


def _nested_too_deep(state: World, deepest: int) -> Iterator[str]:
    """Comes first, as other checks walk each chain of containers to its end."""
    for item in state.all(ITEM):
        outer, passed = item, {item.id}
        while container := state.find(Item, outer.holder.id):
            if container.id in passed:
                yield f"item {container.id} is inside itself"
                break
            if len(passed) > deepest:
                yield f"item {item.id} is inside more than {deepest} containers"
                break
            outer = container
            passed.add(container.id)
