"""Making, reading, changing and deleting places."""

from msgspec import UNSET, UnsetType

from worlds.core.draft import Draft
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


class AtPlace(Input, kw_only=True):
    place_id: Id


class PlacePatch(AtPlace, kw_only=True):
    name: Name | UnsetType = UNSET
    description: Description | UnsetType | None = UNSET
    attributes: FreeForm | UnsetType | None = UNSET
    avatar_url: Url | UnsetType | None = UNSET
    hidden: bool | UnsetType = UNSET
    gm_notes: Description | UnsetType | None = UNSET


class PlaceDeletion(AtPlace, kw_only=True):
    contents: Contents | None = None


@command("POST", "/worlds/{world_id}/places", scopes=("write",), status=201)
def create_place(draft: Draft, request: NewPlace) -> PlaceView:
    """Makes a place. Players know of a hidden one only while they stand in it."""
    place = draft.create(Place, **revisions(request, Place, "world_id"))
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
    place = draft.update(draft.need(Place, patch.place_id), **revisions(patch, Place, "place_id"))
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
    draft.delete(place)
    draft.emit(place_deleted(place))
    return Deleted(place.id)
