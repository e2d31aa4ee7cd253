"""Searching a text takes as long as the text is, and counts that many steps."""

from worlds.core.pacing import spend
from worlds.core.search import Texts

CHARACTERS_PER_STEP = 32


def searched(*texts: str | None) -> Texts:
    """For the texts of a thing that may hold more than a name."""
    spend(sum(len(text) for text in texts if text) // CHARACTERS_PER_STEP)
    return texts
