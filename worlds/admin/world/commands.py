"""Founding, reading, changing and deleting a world."""

from typing import TYPE_CHECKING, Annotated, Any, cast

import msgspec
from msgspec import UNSET, Meta, Struct, UnsetType, structs

from worlds.admin.world.view import SETTINGS, WorldView
from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden, Refusal
from worlds.core.events import Event, event, mention
from worlds.core.inputs import Count, Id, InWorld, Name, revisions, sent
from worlds.core.operations import Deleted, Who, command, inner_command, query
from worlds.core.projection import Witness, snapshot
from worlds.core.reader import Reader
from worlds.table.dates import Span, advance, as_span, normal_date
from worlds.table.entities.characters import Character, sight_through
from worlds.table.entities.members import Member, member_id
from worlds.table.entities.world import Setting, WorldInfo

GameDate = Annotated[str, Meta(max_length=40, examples=["1492-03-21"])]


class WorldPatchBasics(InWorld, kw_only=True):
    name: Name | UnsetType = UNSET
    current_date: GameDate | UnsetType = UNSET


if TYPE_CHECKING:
    WorldPatch = WorldPatchBasics
else:
    WorldPatch = msgspec.defstruct(
        "WorldPatch",
        [(name, (s.patch_type or s.value_type) | None | UnsetType, UNSET) for name, s in SETTINGS.items()],
        bases=(WorldPatchBasics,),
        kw_only=True,
    )

world_created = mention("world.created")
world_updated = mention("world.updated")
world_deleted = mention("world.deleted")


@event("world.date_advanced")
class DateAdvanced(Event, frozen=True):
    """Time passed in the game."""

    previous_date: str
    current_date: str

    def shown_to(self, witness: Witness) -> Event:
        return self


class Founding(InWorld, kw_only=True):
    name: str
    current_date: str | None = None
    worlds_owned: int = 0
    """How many the caller has already. The server counts them just before this is decided."""


def found(draft: Draft, founding: Founding, settings: dict[str, Any] | None = None) -> WorldInfo:
    """Makes the world's own entity and seats its owner."""
    if draft.world.seq:
        # A request_id always leads to the same world id, even after its receipt is forgotten.
        message = "This request_id has made a world before."
        raise Refusal(422, "request_id_reused", message, field="request_id")
    if founding.worlds_owned >= draft.limits.worlds_per_owner:
        message = f"An account owns at most {draft.limits.worlds_per_owner} worlds."
        raise Conflict("limit_reached", message, limit="worlds_per_owner")
    owner = draft.actor
    draft.create(
        Member, id=member_id(draft.world.id, owner.id), user_id=owner.id, display_name=owner.name, role="gm"
    )
    today = draft.now.date().isoformat()
    return draft.create(
        WorldInfo,
        id=draft.world.id,
        name=founding.name,
        owner_user_id=owner.id,
        current_date=normal_date(today if founding.current_date is None else founding.current_date),
        settings=settings or {},
    )


@inner_command(who=Who.USER, status=201, outlives_seat=True)
def found_world(draft: Draft, founding: Founding) -> WorldView:
    info = found(draft, founding)
    draft.emit(world_created(info))
    return _show(draft)


@query("/worlds/{world_id}", who=Who.MEMBER, scopes=("read",))
def get_world(reader: Reader, request: InWorld) -> WorldView:
    """The world's name, date, locks and settings."""
    return _show(reader)


@command("PATCH", "/worlds/{world_id}")
def update_world(draft: Draft, patch: WorldPatch) -> WorldView:
    """Changes the world's name, date or settings. `null` puts a setting back to its default."""
    info = draft.need(WorldInfo, patch.world_id)
    fields = sent(patch, "world_id")
    settings = dict(info.settings)
    for name, setting in SETTINGS.items():
        if name in fields:
            _revise(draft, settings, setting, fields.pop(name))
    if "current_date" in fields:
        fields["current_date"] = normal_date(fields["current_date"])
    draft.emit(world_updated(draft.update(info, **fields, settings=settings)))
    return _show(draft)


def _revise(draft: Draft, settings: dict[str, Any], setting: Setting[Any], value: Any) -> None:
    if value is None:
        settings.pop(setting.name, None)
        return
    if setting.patch_type:
        value = structs.replace(setting.of(draft.world), **revisions(value, setting.value_type))
    if setting.check:
        setting.check(draft, value)
    # Through JSON, so that it is the same in memory as when it is loaded again.
    settings[setting.name] = msgspec.json.decode(msgspec.json.encode(value))


@command("DELETE", "/worlds/{world_id}", outlives_seat=True, heavy=True)
def delete_world(draft: Draft, request: InWorld) -> Deleted:
    """Deletes the world with its history and chat, for good."""
    info = draft.need(WorldInfo, request.world_id)
    draft.delete(info)
    draft.emit(world_deleted(info))
    return Deleted(info.id)


class Advance(InWorld, kw_only=True):
    by: Count | Span | Annotated[str, Meta(max_length=100, examples=["P1D", "PT8H"])]


@command("POST", "/worlds/{world_id}/advance-date")
def advance_date(draft: Draft, request: Advance) -> WorldView:
    """Moves the date on by a number of days, an object of units from seconds to years, or an ISO duration."""
    info = draft.need(WorldInfo, request.world_id)
    later = advance(info.current_date, as_span(request.by))
    draft.update(info, current_date=later)
    draft.emit(DateAdvanced(info.current_date, later))
    return _show(draft)


class SnapshotRequest(InWorld, kw_only=True):
    as_character: Id | None = None


class Snapshot(Struct):
    """All that the caller sees. Beside these fields, each subject has a list of objects with an `id`."""

    seq: int
    world: WorldView


@query("/worlds/{world_id}/snapshot", who=Who.MEMBER, scopes=("read",))
def get_snapshot(reader: Reader, request: SnapshotRequest) -> Snapshot:
    """All that the caller sees. A GM may ask what one character sees, with `as_character`."""
    sight = reader.sight
    if request.as_character is not None:
        if not reader.seat.is_gm:
            raise Forbidden("Only a GM may look through a character's eyes.")
        character = reader.need(Character, request.as_character)
        sight = sight_through(reader.world, character.user_id, [character])
    return cast(Snapshot, snapshot(reader.world, sight))


def _show(reader: Reader) -> WorldView:
    view: WorldView = reader.show(reader.world.get(reader.world.id))
    return view
