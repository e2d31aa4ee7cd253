"""Finds what a name means, among the things that the caller offers. It never looks at the world."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from server.mcp.toolbox import Json
from worlds.core.errors import Refusal
from worlds.core.search import fold, words_of

T = TypeVar("T")
MOST_CHOICES = 20
_ARTICLES = {"a", "an", "the", "my"}


def choose(
    field: str, wanted: str, among: Iterable[T], label: Callable[[T], Json], *preferences: Callable[[T], bool]
) -> T:
    """The one whose label has `wanted` as its `id`, else as its `name`, else as some words of its name.

    Each preference in turn narrows several matches, unless it would leave none. A refusal lists labels.
    """
    labelled = [(each, label(each)) for each in among]
    lowered, folded, words = wanted.strip().casefold(), fold(wanted), _words(wanted)
    matches = (
        [pair for pair in labelled if pair[1]["id"] == wanted]
        # So that "Rosé" and "Rose" can each still be named.
        or [pair for pair in labelled if pair[1]["name"].casefold() == lowered]
        or [pair for pair in labelled if fold(pair[1]["name"]) == folded]
        or [pair for pair in labelled if words and words == _words(pair[1]["name"])]
        or [pair for pair in labelled if words and words < _words(pair[1]["name"])]
    )
    for prefers in preferences:
        matches = [pair for pair in matches if prefers(pair[0])] or matches
    if len(matches) == 1:
        return matches[0][0]
    choices = [shown for _, shown in (matches or labelled)[:MOST_CHOICES]]
    if matches:
        message = f"{len(matches)} things in sight fit that {field}."
        raise Refusal(422, "ambiguous_name", message, field=field, choices=choices)
    raise Refusal(404, "not_found", f"Nothing in sight fits that {field}.", field=field, choices=choices)


def _words(name: str) -> set[str]:
    """Whole words only, so that "key" is never the keyring; but "arrows" is "Arrow"."""
    words = words_of(fold(name))
    return {word.removesuffix("s") for word in words if word not in _ARTICLES} - {""}
