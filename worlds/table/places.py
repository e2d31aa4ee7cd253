"""Making, reading, changing and deleting places."""

from collections.abc import Sequence
from typing import Annotated

from msgspec import UNSET, Meta, UnsetType

from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.core.events import mention
from worlds.core.inputs import Description, FreeForm, Id, Input, InWorld, Name, Url, revisions
from worlds.core.operations import Deleted, Who, command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.table.acting import require_may_author
from worlds.table.entities.characters import STANDING_IN
from worlds.table.entities.holders import vault
from worlds.table.entities.places import PLACE, Place, PlaceView
from worlds.table.items.emptying import Contents, empty, refuse_not_empty

Exits = Annotated[list[Id], Meta(max_length=200)]

place_created = mention("place.created")
place_updated = mention("place.updated")
place_deleted = mention("place.deleted")


class NewPlace(InWorld, kw_only=True):
    name: Name
    description: Description | None = None
    attributes: FreeForm | None = None
    avatar_url: Url | None = None
    hidden: bool = False
    gm_notes: Description | None = None
    exits: Exits | None = None


class AtPlace(Input, kw_only=True):
    place_id: Id


class PlacePatch(AtPlace, kw_only=True):
    name: Name | UnsetType = UNSET
    description: Description | UnsetType | None = UNSET
    attributes: FreeForm | UnsetType | None = UNSET
    avatar_url: Url | UnsetType | None = UNSET
    hidden: bool | UnsetType = UNSET
    gm_notes: Description | UnsetType | None = UNSET
    exits: Exits | UnsetType | None = UNSET


class PlaceDeletion(AtPlace, kw_only=True):
    contents: Contents | None = None


def _set_exits(draft: Draft, place: Place, exits: Sequence[str] | None) -> Place:
    """Keeps the entrances of the places at the other end in step."""
    old, new = place.exit_ids or (), tuple(dict.fromkeys(exits or ()))
    if place.id in new:
        raise Invalid("exits", "An exit leads to another place.")
    for goal_id in (*old, *new):
        if (goal_id in old) != (goal_id in new):
            goal = draft.need(Place, goal_id)
            draft.update(goal, entrance_ids=tuple(sorted({*goal.entrance_ids} ^ {place.id})))
    return draft.update(place, exit_ids=None if exits is None else new)


@command("POST", "/worlds/{world_id}/places", scopes=("write",), status=201)
def create_place(draft: Draft, request: NewPlace) -> PlaceView:
    """Makes a place. Players know of a hidden one only while they stand in it or at an exit to it."""
    place = draft.create(Place, **revisions(request, Place, "world_id", "exits"))
    place = _set_exits(draft, place, request.exits)
    draft.emit(place_created(place))
    return draft.view(PlaceView, place)


@query("/worlds/{world_id}/places", who=Who.MEMBER, scopes=("read",))
def list_places(reader: Reader, request: WorldPaging) -> Page[PlaceView]:
    """The places that the caller sees."""
    return reader.page(reader.candidates(PLACE), request)


@query("/places/{place_id}", who=Who.MEMBER, scopes=("read",))
def get_place(reader: Reader, request: AtPlace) -> PlaceView:
    """One place."""
    return reader.view(PlaceView, reader.need(Place, request.place_id))


@command("PATCH", "/places/{place_id}", scopes=("write",))
def update_place(draft: Draft, patch: PlacePatch) -> PlaceView:
    """Changes a place."""
    place = draft.update(draft.need(Place, patch.place_id), **revisions(patch, Place, "place_id", "exits"))
    if patch.exits is not UNSET:
        place = _set_exits(draft, place, patch.exits)
    draft.emit(place_updated(place))
    return draft.view(PlaceView, place)


@command("DELETE", "/places/{place_id}", scopes=("write",))
def delete_place(draft: Draft, request: PlaceDeletion) -> Deleted:
    """Deletes a place. Its items spill into the vault or are deleted; its people are left in no place."""
    place = draft.need(Place, request.place_id)
    for character in list(draft.world.lookup(STANDING_IN, place.id)):
        if request.contents is None:
            refuse_not_empty(place.name)
        require_may_author(draft, character)
        draft.update(character, current_place_id=None)
    empty(draft, place.id, place.name, request.contents, spill_to=vault(draft.world))
    for origin_id in place.entrance_ids:
        origin = draft.world.follow(Place, origin_id)
        draft.update(origin, exit_ids=tuple(each for each in origin.exit_ids or () if each != place.id))
    draft.delete(_set_exits(draft, place, None))
    draft.emit(place_deleted(place))
    return Deleted(place.id)
