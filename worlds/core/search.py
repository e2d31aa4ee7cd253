"""The one rule by which typed words find things. clients/web/src/search.ts is its twin in the browser."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from worlds.core.entities import E
from worlds.core.errors import Invalid
from worlds.core.pacing import counted, paced, paced_sorted, spend
from worlds.core.paging import Page, PageBuilder, Paging, cursor_after, paginate, position, read_cursor

T = TypeVar("T")
V = TypeVar("V")
Texts = tuple[str | None, ...]
"""What a thing is found by: its name, and then anything else."""
CHARACTERS_PER_STEP = 32

_APOSTROPHES = re.compile("[`\u00b4\u02b9\u02bb\u02bc\u2018\u2019\u201b\u2032\uff07]")
# Latin, Greek and Cyrillic accents, and Hebrew and Arabic vowel points. Other scripts spell with their marks.
_ACCENTS = re.compile("[\u0300-\u036f\u05b0-\u05bd\u05c1\u05c2\u064b-\u0652]")
_LETTERS = str.maketrans(
    {"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th"}
    | {"\u0131": "i", "\u03c2": "\u03c3"}
)
# Spaces and punctuation, but for the plus of "+1".
_WORD = re.compile(r"[^\s!-*,-/:-@\[-`{-~\u00a1\u00ab\u00bb\u00bf\u2010-\u2027\u3001\u3002]+")
_STRETCH = re.compile(r".{1,4000}\S*", re.DOTALL)


def fold(text: str) -> str:
    """Text without its case, its accents and spare spaces, and with one kind of apostrophe."""
    text = _APOSTROPHES.sub("'", text)
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).lower().translate(_LETTERS)
    return " ".join(text.lower().split())


def words_of(folded: str) -> list[str]:
    return _WORD.findall(folded)


def ranker(search: str) -> Callable[[Texts], int | None]:
    """Ranks a thing from 0, the best, to 5; or None if it lacks a word of the search."""
    sought = fold(search).replace("'", "")
    terms = words_of(sought) or sought.split()

    def rank(texts: Texts) -> int | None:
        if not terms:
            return 0
        everything = " ".join(map(fold, _stretches(" ".join(filter(None, texts)))))
        bare = everything.replace("'", "")
        if not all(term in bare for term in terms):
            return None
        name = fold(texts[0] or "")
        bare_name, in_name = name.replace("'", ""), _whole_words(name)
        if words_of(bare_name) == terms:
            return 0
        if in_name.issuperset(terms):
            return 1
        if all(any(word.startswith(term) for word in in_name) for term in terms):
            return 2
        if set().union(*map(_whole_words, _stretches(everything))).issuperset(terms):
            return 3
        return 4 if all(term in bare_name for term in terms) else 5

    return rank


def _stretches(text: str) -> Iterator[str]:
    """Cut between words, as a long text in one piece would take many milliseconds."""
    for stretch in _STRETCH.findall(text):
        spend(len(stretch) // CHARACTERS_PER_STEP)
        yield stretch


def _whole_words(folded: str) -> set[str]:
    """An apostrophe may join or part: "l'epee" holds "epee", and "smith's" holds "smiths"."""
    return {*words_of(folded), *words_of(folded.replace("'", ""))}


def found(things: Iterable[T], search: str, texts: Callable[[T], Texts]) -> list[T]:
    """The things that a search finds, the best first. Equals keep their order."""
    return [thing for _, thing in paced_sorted(_ranked(things, search, texts), key=lambda pair: pair[0])]


def _ranked(things: Iterable[T], search: str, texts: Callable[[T], Texts]) -> list[tuple[int, T]]:
    rank_of = ranker(search)
    return [(rank, thing) for thing in counted(things) if (rank := rank_of(texts(thing))) is not None]


def page_found(
    entities: Iterable[E],
    search: str | None,
    texts: Callable[[E], Texts],
    paging: Paging,
    show: Callable[[E], V | None],
) -> Page[V]:
    """Like `paginate`, for what a search finds: by rank, and within a rank in order of creation."""
    if not search or search.isspace():
        return paginate(entities, paging, show)
    rows = [((rank, position(entity)), entity) for rank, entity in paced(_ranked(entities, search, texts))]
    if paging.cursor:
        if not re.match("[0-9]-", paging.cursor):
            raise Invalid("cursor", "The cursor is not one that this search gave out.")
        start = int(paging.cursor[0]), read_cursor(paging.cursor[2:])
        rows = [row for row in rows if row[0] > start]
    rows = paced_sorted(rows, key=lambda row: row[0])
    builder: PageBuilder[V] = PageBuilder(paging.limit)
    if builder.take((entity for _, entity in rows), show):
        rank = next(rank for (rank, _), entity in rows if cursor_after(entity) == builder.page.next_cursor)
        builder.page.next_cursor = f"{rank}-{builder.page.next_cursor}"
    return builder.page
