"""An NPC's notes, and what it heard."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Annotated

from server.api.call import Call
from server.mcp.naming import loosely
from server.mcp.toolbox import AsNpc, Json, Offset, named, run, tool
from server.mcp.viewers import Npc, brief, lines_heard, listed
from worlds.chat.messages import MessageView
from worlds.core import search
from worlds.core.draft import Draft
from worlds.core.errors import Refusal
from worlds.core.inputs import Name
from worlds.core.reader import Reader
from worlds.table.entities.characters import CharacterView
from worlds.table.memories import MemoryView, Note, Search, is_about

LATEST = 10
CHATS_SEARCHED = 20
LINES_SEARCHED = 500


class Remembering(AsNpc, kw_only=True):
    text: Note
    about: Annotated[Name, named("A person or a topic")] | None = None


class Recalling(AsNpc, kw_only=True):
    query: Search = ""
    about: Name | None = None
    offset: Offset = 0


@tool("npc_control")
def remember(draft: Draft, request: Remembering) -> Json:
    """Keeps a private note, such as a promise. `look` shows those about people who are present."""
    npc = Npc.asked_for(draft, request)
    person = _person(npc, request.about)
    note = run(
        draft,
        "create_memory",
        character_id=npc.id,
        text=request.text,
        about=person.id if person else request.about,
    )
    return {"seq": draft.world.seq, "memory": _label(note)}


@tool("read", style="service")
async def recall(call: Call, request: Recalling) -> Json:
    """Searches your notes and what you heard, for the words of `query`."""
    npc_id, chat_ids, notes, is_wanted = await call.read_in_slices(lambda reader: _recall(reader, request))
    heard = await lines_heard(call, npc_id, chat_ids, LINES_SEARCHED, is_wanted)
    return notes | listed("heard", heard[::-1], dict, request.offset)


def _recall(reader: Reader, request: Recalling) -> tuple[str, list[str], Json, Callable[[MessageView], bool]]:
    """The NPC, the chats to search, the notes that were found, and the test for a chat's line."""
    npc = Npc.asked_for(reader, request)
    about, person, rank = request.about, _person(npc, request.about), search.ranker(request.query)
    names = search.ranker(person.name if person else about or "")

    def concerns_them(note: MemoryView) -> bool:
        is_filed_under_them = person is not None and is_about(note, person.id)
        return is_filed_under_them or names((note.about, note.text)) is not None

    def is_wanted(line: MessageView) -> bool:
        texts = line.content, line.author_name
        return rank(texts) is not None and names(texts) is not None

    known = list(filter(concerns_them, npc.memories()))
    notes = search.found(known, request.query, lambda note: (note.text, note.about))
    if not notes:
        # A model asks in whole sentences, and would take an empty answer to mean that it promised nothing.
        count = loosely(request.query)
        near = [(count(f"{note.text} {note.about or ''}"), note) for note in known]
        notes = [note for hits, note in sorted(near, key=lambda pair: -pair[0]) if hits]
    here = npc.character.current_place_id
    chats = sorted(npc.chats(), key=lambda chat: chat.kind == "world" or bool(here and chat.place_id == here))
    chat_ids = [chat.id for chat in chats[-CHATS_SEARCHED:]]
    return npc.id, chat_ids, listed("memories", notes, _label, request.offset), is_wanted


def latest_about(npc: Npc, people: Sequence[CharacterView]) -> Json:
    """A note that was made in someone's absence knows them only by name."""
    ids, names = {each.id for each in people}, {search.fold(each.name) for each in people}
    notes = [
        note
        for note in npc.memories()
        if (note.about_id in ids if note.about_id else search.fold(note.about or "") in names)
    ]
    return brief(memories=[*map(_label, notes[:LATEST])], more_memories=len(notes[LATEST:]) or None)


def _person(npc: Npc, about: str | None) -> CharacterView | None:
    with suppress(Refusal):
        return npc.person(about) if about else None
    return None


def _label(note: MemoryView) -> Json:
    return brief(text=note.text, about=note.about, noted_at=note.created_at.isoformat(timespec="minutes"))
