"""Whom `/w NAME` means. A name that the speaker cannot know is refused like one that nobody has."""

import re
from collections.abc import Iterable

from worlds.chat.channels import NewChat, create_chat
from worlds.chat.chats import CHAT, Chat, find_chat
from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.table.acting import choose_actor
from worlds.table.entities.characters import CHARACTER, Character, name_of, sees_character, sight_through

_QUOTED = re.compile(r"""(?:"([^"]*)"|\u201c([^\u201d]*)\u201d|'([^']*)'|\[([^\]]*)\]|\(([^)]*)\))""")
_THE_GM = re.compile(r"gm(?:[\s,:]|$)", re.IGNORECASE)
_USAGE = 'Write /w NAME WORDS, /w "FULL NAME" WORDS or /w GM WORDS.'


def open_whisper(draft: Draft, text: str, actor_id: str | None) -> tuple[Chat, str]:
    """Gives the dm for `text`, which is what follows `/w`, and the words after the name."""
    speaker = None
    if actor_id is not None or not draft.seat.is_gm:
        speaker = choose_actor(draft, actor_id)
    hearer_id, words = _addressee(acquaintances(draft, speaker), text.removeprefix("@"))
    words = words.lstrip(",:").strip()
    if not words:
        raise Invalid("content", f"There is nothing to whisper. {_USAGE}")
    participant_ids = [each for each in (speaker.id if speaker else None, hearer_id) if each]
    if not participant_ids:
        raise Invalid("content", "A GM whispers to a character. Write /w NAME WORDS.")
    chat = find_chat(draft.world, "dm", None, participant_ids)
    if chat is None:
        opened = create_chat(draft, NewChat(world_id=draft.world.id, kind="dm", participants=participant_ids))
        chat = draft.need(Chat, opened.id)
    return chat, words


def acquaintances(draft: Draft, speaker: Character | None) -> dict[str, str]:
    """The names, by id, of those in the speaker's sight, and of those it has a whisper with already."""
    names: dict[str, str] = {}
    world, sight = draft.world, draft.sight
    if speaker and not draft.seat.is_gm:
        sight = sight_through(world, None, [speaker])
        for chat in world.all(CHAT):
            pair = chat.participant_ids
            if len(pair) == 2 and speaker.id in pair and all(world.find(Character, each) for each in pair):
                names.update(zip(pair, chat.participant_names, strict=True))
    seen = (each for each in world.all(CHARACTER) if sees_character(world, sight, each))
    return names | {each.id: name_of(world, each) for each in seen}


def _addressee(names: dict[str, str], text: str) -> tuple[str | None, str]:
    """The hearer's id, or None for the GMs, and the rest of `text`. No character can pass for the GM."""
    quoted = _QUOTED.match(text)
    named = quoted[quoted.lastindex or 0].strip() if quoted else text
    if _THE_GM.fullmatch(named) if quoted else _THE_GM.match(named):
        return None, text[quoted.end() if quoted else 2 :]
    first_names = ((key, name.split()[0]) for key, name in names.items() if name.split())
    for candidates in (names.items(), first_names):
        fits = [(key, end) for key, end in _beginnings(candidates, named) if not quoted or end == len(named)]
        if len(fits) > 1:
            message = "That name fits more than one character. Give it whole, in quotes, or open a dm."
            raise Invalid("content", message)
        for key, end in fits:
            return key, text[quoted.end() if quoted else end :]
    raise Invalid("content", f"Nobody of that name is in sight, so nothing was posted. {_USAGE}")


def _beginnings(names: Iterable[tuple[str, str]], text: str) -> Iterable[tuple[str, int]]:
    """The names that `text` begins with, as whole words and in any case, each with its length."""
    for key, name in names:
        after = text[len(name) : len(name) + 1]
        if text[: len(name)].casefold() == name.casefold() and after.strip() in ("", ",", ":"):
            yield key, len(name)
