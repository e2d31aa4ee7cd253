"""Bytes to text, for files that may not say how they are encoded."""

import codecs
import re

import charset_normalizer

from server.features.imports.model import UnreadableList, Warnings
from worlds.economy.catalogue.lists import Position

_SAMPLE_BYTES = 64 * 2**10
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark begins it.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# What spreadsheets save as plain "CSV" in other parts of the world, and on an older Mac.
_CODE_PAGES = [
    *(f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 949, 950, 850)),
    *("gb18030", "mac_roman"),
]
# Signs that text from another code page has been read as Windows-1252.
_NOT_WESTERN = re.compile(
    r"""
    [\ufffd\xde\xfe\xf0\xfd\u0192\u02c6\u02dc\u017d\u017e\u0160\u0161\u0178]
    | [\xc0-\xff]{4}
    | [\xa2-\xaa\xac-\xba\xbc-\xbe]{2}[\xc0-\xd6\xd8-\xff]
    | [a-z][\xc0-\xd6\xd8-\xde\u0152]
    | [^\W\d_][\x80-\x9f\xa1-\xac\xaf-\xb3\xb5\xb6\xb8-\xbf\u201a\u201e\u2020\u2021\u2030][^\W\d_]
    | [\xe8\xec\xf8].{0,40}\xed | \xf8\xed
    """,
    re.VERBOSE,
)
_UTF8_IN_A_WORD = re.compile(rb"[A-Za-z]{2}\xc3[\xa0-\xbc][a-z]")
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_READ_TWICE = re.compile(r"\xc3[\xa0-\xbf]|\xe2\u20ac[\u2122\u0153\u201c\u201d]")
_FENCE = re.compile(r"```\w*\n")  # Round a list that was copied out of a chat.
_LINE_END = re.compile(r"\r\n?")
_SAVE_AS_UTF8 = "If any letters look wrong, save it as xlsx or CSV UTF-8 and import it again."


def decode(data: bytes, warnings: Warnings) -> str:
    """Gives the text with `\\n` line ends. Any guess but plainly Western Windows-1252 is warned of."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if encoding not in (None, "utf-8"):
        try:
            text = data.decode(encoding or "")
        except UnicodeDecodeError:
            raise UnreadableList(f"The file starts as {str(encoding).upper()} but is damaged.") from None
    else:
        text = _narrow(data.removeprefix(codecs.BOM_UTF8), warnings)

    # Joined files carry a mark in the middle; DOS tools end a file with Ctrl-Z.
    text = _LINE_END.sub("\n", text.rstrip("\0\x1a")).replace("\n\ufeff", "\n").lstrip("\ufeff")
    if "\0" in text:
        raise UnreadableList("The file holds NUL characters, so it is not a spreadsheet, JSON or YAML.")
    if fenced := _FENCE.match(text):
        text = "\n" + text[fenced.end() :].rstrip().removesuffix("```")
    if garbled := _READ_TWICE.search(text):
        position = Position(text.count("\n", 0, garbled.start()) + 1)
        warnings.once(position, f'"{garbled[0]}" looks garbled by an earlier save. It was kept as it is.')
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    """Separators, digits and Latin letters put a zero in every other byte."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) and max(even, odd) * 10 > len(data[:2000]):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _narrow(data: bytes, warnings: Warnings) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        first_bad = error.start
    position = Position(len(data[: first_bad + 1].splitlines()))
    start = data.rfind(b"\n", 0, first_bad) + 1
    sample = data[start : start + _SAMPLE_BYTES]
    if b"\0" in sample.rstrip(b"\0"):
        return data.decode("latin-1")

    if _is_partly_utf8(data):
        warnings.once(position, f"The file mixes UTF-8 with bytes that were read as cp1252. {_SAVE_AS_UTF8}")
        return data.decode(errors="surrogateescape").translate(_STRAY_BYTES)
    if not _NOT_WESTERN.search(text := data.decode("cp1252", "replace")):
        return text
    whole_lines = sample[: sample.rfind(b"\n") + 1] if len(sample) == _SAMPLE_BYTES else sample
    best = charset_normalizer.from_bytes(whole_lines, cp_isolation=_CODE_PAGES).best()
    encoding = best.encoding if best else "cp1252"
    warnings.once(
        position, f"The file does not name its encoding, and was read as {encoding}. {_SAVE_AS_UTF8}"
    )
    return data.decode(encoding, "replace")


def _is_partly_utf8(data: bytes) -> bool:
    """Other encodings form UTF-8 by chance, but seldom as often as not, and hardly ever a Latin letter."""
    good = len(data.decode(errors="ignore")) - len(data.decode("ascii", "ignore"))
    bad = len(data) - len(data.decode(errors="ignore").encode())
    return good >= bad or _UTF8_IN_A_WORD.search(data) is not None
