"""The commands that a message may begin with.

Whatever looks like a private command is private or refused, so that a slip of the finger tells nobody.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import cache

from msgspec import Struct

from worlds.core.errors import Invalid

_ROLL = re.compile(r"\s*/r(?:oll)?(?=[\s\d(\[+-]|$|d[\d%f])", re.IGNORECASE)
_SECRET_ROLL = re.compile(r"\s*/gmr(?:oll)?(?=[\W\d]|$|d[\d%f]):?", re.IGNORECASE)
_WHISPER = re.compile(r"\s*/w(?:hisper)?(?=[\s\"'\u201c\[(@]|$)", re.IGNORECASE)

_COMMAND_WORD = re.compile(r"^[^\S\n]*+[/\\](?:[/\\]|[^\S\n])*+([^\W\d_]++)", re.MULTILINE)
# Ours, and those that players bring from other programs.
_PRIVATE_WORD = re.compile(
    r"""
    (?: w | t | tell | dm | pm | msg | message | reply | hide | hidden | self | togm | wh | whis | ww | wh?sp
      | talktomyself | r[bhs] | r(?:oll)? (?: gm | secret | priv | blind | hid | self | whisp ) .*
      | (?: g | b | s | p | w | dm | self | hidden ) r (?:oll)? d?
      | (?: gm | whisp | wisp | priv | secret | blind ) .*
    )
    """,
    re.VERBOSE,
)
_OFTEN_MISTYPED = ("gmroll", "whisper")


class Rolling(Struct, frozen=True):
    dice: str
    secret: bool


def rolling(content: str) -> Rolling | None:
    if found := _SECRET_ROLL.match(content) or _ROLL.match(content):
        return Rolling(content[found.end() :], secret=found.re is _SECRET_ROLL)
    return None


def whispered(content: str) -> str | None:
    """What follows `/w` or `/whisper`: a name, and then the words."""
    found = _WHISPER.match(content)
    return content[found.end() :].strip() if found else None


def refuse_private_commands(text: str, names_in_sight: Callable[[], Iterable[str]]) -> None:
    """Refuses text in which any line begins with something like a private command.

    Only the names that the speaker knows tell "/wlia", which lacks its space, from "/wave".
    """
    hearers = cache(
        lambda: {"gm", *(part.casefold() for name in names_in_sight() for part in name.split()[:1])}
    )
    visible = "".join(c for c in unicodedata.normalize("NFKC", text) if unicodedata.category(c) != "Cf")
    for word in dict.fromkeys(_COMMAND_WORD.findall("\n".join(visible.splitlines()))):
        if _looks_private(word) or (word[0] in "wW" and word[1:].casefold() in hearers()):
            raise Invalid(
                "content",
                f'Nothing was posted, as "/{word[:30]}" looks meant to be private. '
                "Begin a new message with /gmroll DICE, /w NAME WORDS or /w GM WORDS.",
            )


def _looks_private(word: str) -> bool:
    lacks_its_space = word[0] == "w" and word[1:2].isupper()  # As in "/wLia".
    word = word.lower()
    is_misspelt = word != "roll" and get_close_matches(word, _OFTEN_MISTYPED, cutoff=0.8)
    return bool(lacks_its_space or is_misspelt or _PRIVATE_WORD.fullmatch(word))
