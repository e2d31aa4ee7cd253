"""Finds what a name means, among the things that the caller offers. It never looks at the world."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeVar

from server.mcp.toolbox import Json
from worlds.core.errors import Refusal
from worlds.core.pacing import FEW, counted, paced, spend
from worlds.core.search import CHARACTERS_PER_STEP, fold, words_of

T = TypeVar("T")
MOST_CHOICES = 20
_COUNTED = re.compile(r"([0-9]{1,10}) ?[x\xd7]? +(\S.*)", re.DOTALL)
_ARTICLES = {"a", "an", "the", "my"}
_SMALL_WORDS = _ARTICLES | {"of", "and", "in", "at", "on", "to", "old", "de", "du", "la", "le", "von", "van"}
_PLURALS = (
    ("s", ""), ("ches", "ch"), ("shes", "sh"), ("sses", "ss"), ("xes", "x"), ("oes", "o"), ("ies", "y"),
    ("ves", "f"), ("ves", "fe"), ("aves", "aff"), ("men", "man"), ("teeth", "tooth"),
)  # fmt: skip


def choose(
    field: str, wanted: str, among: Iterable[T], label: Callable[[T], Json], *preferences: Callable[[T], bool]
) -> T:
    """The one whose label has `wanted` as its `id`, else as its `name`, else as some words of its name.

    Each preference in turn narrows several matches, unless it would leave none. A refusal lists labels.
    """
    labelled = [(each, label(each)) for each in counted(among)]
    fitting = {id(shown) for shown in best_fits(wanted, [shown for _, shown in labelled])}
    matches = [pair for pair in labelled if id(pair[1]) in fitting]
    for prefers in preferences:
        matches = [pair for pair in paced(matches) if prefers(pair[0])] or matches
    if len(matches) == 1:
        return matches[0][0]
    choices = [shown for _, shown in (matches or labelled)[:MOST_CHOICES]]
    left_out = len(matches or labelled) - len(choices)
    details = {"field": field, "choices": choices} | ({"more_choices": left_out} if left_out else {})
    if matches:
        message = f"{len(matches)} things in sight fit that {field}."
        raise Refusal(422, "ambiguous_name", message, **details)
    raise Refusal(404, "not_found", f"Nothing in sight fits that {field}.", **details)


def best_fits(wanted: str, labels: list[Json]) -> list[Json]:
    lowered, folded, words = wanted.strip().casefold(), fold(wanted), _words(wanted)
    if whole := (
        [label for label in paced(labels) if label["id"] == wanted]
        # So that "Rosé" and "Rose" can each still be named.
        or [label for label in paced(labels) if label["name"].casefold() == lowered]
        or [label for label in paced(labels) if fold(label["name"]) == folded]
    ):
        return whole
    partly = [label for label in paced(labels) if _fits(words, label["name"])]
    return [label for label in paced(partly) if _fits(_words(label["name"]), wanted)] or partly


def counted_name(text: str, names: Iterable[str]) -> tuple[str, int | None]:
    """Reads "3 torches" as a name and a number, unless something is called just that."""
    found = _COUNTED.fullmatch(text.strip())
    if found is None or fold(text) in map(fold, counted(names)):
        return text, None
    return found[2], int(found[1])


def mentions(text: str, name: str) -> bool:
    """Whether speech holds a word of a name, other than a small one such as "the" or "of"."""
    spend(2)
    folded, spoken = _spoken(text)
    parts = words_of(fold(name))
    telling = [word for word in parts if word not in _SMALL_WORDS and len(word) > 1] or parts
    # Chinese and Japanese put no spaces around a name.
    return any(word in spoken or (word >= "\u2e80" and word in folded) for word in telling)


@lru_cache(16)
def _spoken(text: str) -> tuple[str, frozenset[str]]:
    """One line is tried against the name of everyone who heard it."""
    spend(len(text) // CHARACTERS_PER_STEP)
    folded = fold(text)
    return folded, frozenset(words_of(folded))


def loosely(query: str) -> Callable[[str], int]:
    """Counts the telling words of a query that begin some word of a text: "promises" finds "Promised"."""
    stems = [tuple(_singulars(word)) for word in _words(query) - _SMALL_WORDS if len(word) > 2]

    def count(text: str) -> int:
        words = _words(text)
        spend((1 + len(stems)) * len(words) // FEW)
        return sum(any(word.startswith(forms) for word in words) for forms in stems)

    return count


def _singulars(word: str) -> set[str]:
    """What an English word may be the plural of, and the word itself."""
    return {word} | {word.removesuffix(end) + stem for end, stem in _PLURALS if word.endswith(end)}


def _fits(wanted: set[str], name: str) -> bool:
    forms = {form for word in _words(name) for form in _singulars(word)}
    return bool(wanted) and all(not forms.isdisjoint(_singulars(word)) for word in wanted)


def _words(name: str) -> set[str]:
    """Whole words only, so that "key" is never the keyring."""
    return set(words_of(fold(name))) - _ARTICLES - {"s"}
