"""The notes that an NPC keeps. They are part of the game, so undoing a deed also undoes its memory."""

from datetime import datetime
from typing import Annotated

from msgspec import UNSET, Meta, Struct, UnsetType

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Index, Kind
from worlds.core.errors import Conflict, Forbidden, NotFound
from worlds.core.events import mention
from worlds.core.hooks import hook
from worlds.core.inputs import Id, Name
from worlds.core.operations import Deleted, Who, command, query
from worlds.core.pacing import paced
from worlds.core.paging import Page, Paging
from worlds.core.reader import Reader
from worlds.core.search import fold, page_found
from worlds.core.sight import Sight, present, sees
from worlds.core.state import State
from worlds.table.characters import AtCharacter
from worlds.table.entities.characters import STANDING_IN, Character, name_of, reads_mind

MOST_MEMORIES = 1_000
MEMORIES = "/characters/{character_id}/memories"
Note = Annotated[str, Meta(min_length=1, max_length=1_000, pattern=r"\S")]
Search = Annotated[str, Meta(max_length=200)]


class Memory(Entity, frozen=True, kw_only=True):
    character_id: str
    text: str
    updated_at: datetime
    about: str | None = None
    """A topic, or a character's name as the NPC knew it."""
    about_id: str | None = None
    """May name a character that is gone."""


class MemoryView(Struct):
    """`about_id` is the character that `about` names, if it names one."""

    id: str
    world_id: str
    character_id: str
    text: str
    about: str | None
    about_id: str | None
    created_at: datetime
    updated_at: datetime


def view_memory(state: State, sight: Sight, memory: Memory) -> MemoryView | None:
    npc = state.find(Character, memory.character_id)
    return present(MemoryView, memory, sight) if npc and reads_mind(sight, npc) else None


MEMORY = Kind("memory", Memory, view_memory)
REMEMBERED_BY: Index[Memory] = Index(MEMORY, lambda memory: memory.character_id)
memory_created = mention("memory.created")
memory_updated = mention("memory.updated")
memory_deleted = mention("memory.deleted")


class NewMemory(AtCharacter, kw_only=True):
    """`about` is a topic, or a character by its id or by the name of one who stands with the NPC."""

    text: Note
    about: Name | None = None


class MemorySearch(Paging, kw_only=True):
    character_id: Id
    query: Search | None = None
    about: Name | None = None


class AtMemory(AtCharacter, kw_only=True):
    memory_id: Id


class MemoryPatch(AtMemory, kw_only=True):
    text: Note | UnsetType = UNSET
    about: Name | UnsetType | None = UNSET


def is_about(memory: Memory | MemoryView, about: str) -> bool:
    return about == memory.about_id or (memory.about is not None and fold(about) == fold(memory.about))


def _need_npc(reader: Reader, character_id: str) -> Character:
    npc = reader.need(Character, character_id)
    if not reads_mind(reader.sight, npc):
        raise Forbidden("Only GMs and an NPC's agents reach its memories.")
    if npc.type != "NPC":
        raise Conflict(
            "not_an_npc", f"{name_of(reader.world, npc)} is a player character.", character_id=npc.id
        )
    return npc


def _subject(draft: Draft, npc: Character, about: str | None) -> dict[str, str | None]:
    world = draft.world
    named: list[Character] = []
    if (character := world.find(Character, about)) and sees(world, draft.sight, character):
        named = [character]
    elif about and npc.current_place_id:
        company = world.lookup(STANDING_IN, npc.current_place_id)
        named = [each for each in company if fold(name_of(world, each)) == fold(about)]
    if len(named) == 1:
        return {"about": name_of(world, named[0]), "about_id": named[0].id}
    return {"about": about, "about_id": None}


@command("POST", MEMORIES, who=Who.MEMBER, scopes=("npc_control",), status=201)
def create_memory(draft: Draft, request: NewMemory) -> MemoryView:
    """Adds a note to an NPC's memory. It is for GMs and that NPC's agents."""
    npc = _need_npc(draft, request.character_id)
    if len(draft.world.lookup(REMEMBERED_BY, npc.id)) >= MOST_MEMORIES:
        message = f"An NPC keeps at most {MOST_MEMORIES:,} notes. The GM can delete some."
        raise Conflict("limit_reached", message, limit="memories")
    memory = draft.create(
        Memory, character_id=npc.id, text=request.text, **_subject(draft, npc, request.about)
    )
    draft.emit(memory_created(memory, name_of(draft.world, npc)))
    return draft.view(MemoryView, memory)


@query(MEMORIES, who=Who.MEMBER, scopes=("read",))
def list_memories(reader: Reader, request: MemorySearch) -> Page[MemoryView]:
    """An NPC's notes, the oldest first, or those that `query` finds, the best first."""
    notes = reader.world.lookup(REMEMBERED_BY, _need_npc(reader, request.character_id).id)
    wanted = [note for note in paced(notes) if request.about is None or is_about(note, request.about)]
    return page_found(wanted, request.query, lambda note: (note.text, note.about), request, reader.show)


@command("PATCH", MEMORIES + "/{memory_id}")
def update_memory(draft: Draft, patch: MemoryPatch) -> MemoryView:
    """Changes a note."""
    npc, memory = _need_memory(draft, patch)
    if patch.text is not UNSET:
        memory = draft.update(memory, text=patch.text)
    if patch.about is not UNSET and patch.about != memory.about:
        memory = draft.update(memory, **_subject(draft, npc, patch.about))
    draft.emit(memory_updated(memory, name_of(draft.world, npc)))
    return draft.view(MemoryView, memory)


@command("DELETE", MEMORIES + "/{memory_id}")
def delete_memory(draft: Draft, request: AtMemory) -> Deleted:
    """Makes an NPC forget a note."""
    npc, memory = _need_memory(draft, request)
    draft.delete(memory)
    draft.emit(memory_deleted(memory, name_of(draft.world, npc)))
    return Deleted(memory.id)


def _need_memory(draft: Draft, request: AtMemory) -> tuple[Character, Memory]:
    npc, memory = _need_npc(draft, request.character_id), draft.need(Memory, request.memory_id)
    if memory.character_id != npc.id:
        raise NotFound
    return npc, memory


@hook
def memories_go_with_the_deleted(draft: Draft, change: Change[Character]) -> None:
    if change.after is None:
        for memory in list(draft.world.lookup(REMEMBERED_BY, change.id)):
            draft.delete(memory)
