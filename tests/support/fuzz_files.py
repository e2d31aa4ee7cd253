"""Files that once could be read, each spoilt in a place or two. Most keep enough form to get deep."""

import io
import json
import re
import zipfile

import yaml

from tests.support.fuzz_sockets import spoil

ODD_TEXTS = [
    *("0", "-1", "1e999", "1/0", "0/0", "nan", "9" * 30, "9" * 5000, ".", "1,2.3,4", "²", "٣", "½", "1-0"),
    *("d0", "0d6", "d%", "100d1000", "1d6/0", "kh0", "(" * 300, "[" * 300, "*", "+", "!", "\0", "İß\u202e"),
    *('"', "\\", "|", ";", "\t", "\n", "\r", " " * 300, "x" * 300, "<", "<![", "<!--", "<b>" * 300, "&#0;"),
    *("&#xD800;", "&#x110000;", "\\ud800", "{@item ", "{@dice |}", "@UUID[", "[[/r ", "]]", "}", "---\n"),
    *("&a ", "*a", "<<: ", "? ", "!!set ", "!!binary ", "!!int ", "!!float ", "0x", "1:2:3", "2001-13-45"),
]
_WORDS = re.compile(rb"\d+|[A-Za-z]+")


def spoil_bytes(chance, data):
    """Replaces a word or a number, or else cuts, repeats or overwrites a few bytes."""
    start, roll = chance.randrange(len(data) + 1), chance.random()
    end, odd = start + chance.choice([0, 1, 2, 4, 40]), chance.choice(ODD_TEXTS).encode()
    if roll < 0.5 and (word := _WORDS.search(data, start)):
        return data[: word.start()] + odd + data[chance.choice(word.span()) :]
    if roll > 0.97:
        return data[:start]
    size = end - start
    new = [b"", odd, data[start:end] * chance.choice([2, 50]), chance.randbytes(size), b"\xff" * size]
    return data[:start] + chance.choice([*new, bytes(size)]) + data[end:]


def overwrite_bytes(chance, data):
    """For a binary file, whose offsets must stay right."""
    start = chance.randrange(len(data))
    new = chance.choice([chance.randbytes(1), b"\0", b"\x01", b"\xff", b"\xff\xff\xff\x7f", bytes(4)])
    return data[:start] + new + data[start + len(new) :]


def _fields(value):
    if isinstance(value, dict):
        yield from value.items()
    if isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _fields(each)


def spoil_document(chance, document):
    return spoil(chance, document, [("", chance.choice(ODD_TEXTS)), *_fields(document)])


def _spoil_member(chance, data):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        names = old.namelist()
        (chosen,) = chance.choices(names, [8 if re.search("content|sheet|shared", n) else 1 for n in names])
        for name in names:
            new.writestr(name, spoil_bytes(chance, old.read(name)) if name == chosen else old.read(name))
    return file.getvalue()


def spoilt_file(chance, name, data):
    """The end of `name` tells how to get inside the file."""
    times = range(chance.choice([1, 1, 2, 4]))
    if name.lower().endswith(("json", "yaml", "yml")) and chance.random() < 0.7:
        document = json.loads(data) if name.lower().endswith("json") else yaml.safe_load(data)
        for _ in times:
            document = spoil_document(chance, document)
            if len(str(document)) > 5 * len(data):
                break  # A list repeated within a repeated list would take most of a run's time.
        return json.dumps(document, default=str).encode()
    if data.startswith(b"PK") and chance.random() < 0.8:
        return _spoil_member(chance, data)
    is_binary = data.startswith((b"PK", b"\xd0\xcf", b"\x89PNG", b"\xff\xd8", b"GIF", b"RIFF"))
    for _ in times:
        data = (overwrite_bytes if is_binary and chance.random() < 0.9 else spoil_bytes)(chance, data) or data
    return data
