"""Who may act as, or for, a character."""

from collections.abc import Callable

from worlds.core.draft import Draft
from worlds.core.errors import Forbidden, Invalid
from worlds.core.reader import Reader
from worlds.table.entities.characters import Character, own_characters
from worlds.table.locks import require_unlocked


def own_character(reader: Reader, character_id: str) -> Character:
    """A character whose belongings the caller may read: their own, or any if they see all."""
    character = reader.need(Character, character_id)
    if not (reader.sight.sees_all or character.id in reader.sight.character_ids):
        raise Forbidden("That character is not yours.", character_id=character.id)
    return character


def controlled_character(draft: Draft, character_id: str) -> Character:
    """A character that the caller may command: their own, or any if they are authoring."""
    character = draft.need(Character, character_id)
    if not (draft.authoring or character.id in draft.sight.character_ids):
        raise Forbidden("That character is not yours.", character_id=character.id)
    return character


def act_as(draft: Draft, character_id: str) -> Character:
    """Like `controlled_character`, for a move in the game, which a lock on the character stops."""
    character = controlled_character(draft, character_id)
    require_unlocked(draft, character.id)
    return character


def sole_actor(draft: Draft, actor_id: str | None) -> Character | None:
    """What `choose_actor` gives a caller who has one character and names none, as most do."""
    character_ids = draft.sight.character_ids
    if actor_id is None and len(character_ids) == 1:
        (character_id,) = character_ids
        return draft.world.follow(Character, character_id)
    return None


def choose_actor(draft: Draft, actor_id: str | None, *preferences: Callable[[Character], bool]) -> Character:
    """The character that `actor_id` names, or else the caller's only one that could act.

    Each preference in turn narrows several candidates, unless it would leave none. Locks are not checked.
    """
    if actor_id is not None:
        return controlled_character(draft, actor_id)
    candidates = own_characters(draft.world, draft.sight)
    for prefers in preferences:
        if len(candidates) > 1:
            candidates = [character for character in candidates if prefers(character)] or candidates
    if len(candidates) == 1:
        return candidates[0]
    if candidates or draft.authoring:
        choices = [character.id for character in candidates]
        raise Invalid("actor_id", "Say which character does this, with actor_id.", choices=choices)
    raise Forbidden("You have no character in this world yet.")


def require_may_author(draft: Draft, character: Character | None) -> None:
    if character is not None and character.type == "PC" and draft.actor.type == "agent":
        raise Forbidden("No agent may change a player character.")
