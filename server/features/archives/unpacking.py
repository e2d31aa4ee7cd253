"""From the bytes of an archive to its lines of text."""

import gzip
import io
import json
import zlib
from collections.abc import Iterator

from server.features.archives.format import BadArchive
from worlds.core.errors import TooLarge
from worlds.core.limits import MIB, Limits

GZIP_MARK = b"\x1f\x8b"
# Several requests may each have filled some fields of one entity.
BODIES_PER_LINE = 8
SPARE_BLANK_LINES = 100


def not_an_archive() -> BadArchive:
    message = "This is not a Worldkeep archive: it does not begin with the header line that an export writes."
    return BadArchive("not_an_archive", message)


def unpack(data: bytes, limits: Limits) -> io.BytesIO:
    """Also takes an archive that is already unpacked, as by a browser or by someone who edited it."""
    if len(data) > limits.archive_bytes:
        raise TooLarge("The archive", "archive_bytes", limits.archive_bytes)
    if not data:
        raise BadArchive("not_an_archive", "The archive is an empty file.")
    if data.startswith(b"PK\x03\x04"):
        raise BadArchive("not_an_archive", "This is a zip file. If it holds an archive, take that out first.")
    if data.startswith(b"SQLite format"):
        raise BadArchive("not_an_archive", "This is a backup of a whole server, not a world's archive.")
    if not data.startswith(GZIP_MARK):
        return io.BytesIO(data)
    unpacked = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
            while chunk := packed.read(MIB):
                if unpacked.tell() + len(chunk) > limits.archive_bytes:
                    raise TooLarge("The unpacked archive", "archive_bytes", limits.archive_bytes)
                unpacked.write(chunk)
    except EOFError:
        raise BadArchive("truncated", "The archive is truncated: the file ends too soon.") from None
    except (gzip.BadGzipFile, zlib.error):
        raise BadArchive(
            "damaged", "The archive is damaged: it does not unpack to what was packed."
        ) from None
    unpacked.seek(0)
    return unpacked


def numbered_lines(unpacked: io.BytesIO, limits: Limits) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, from UTF-8, UTF-16 or UTF-32 with any line ends."""
    encoding = json.detect_encoding(unpacked.read(4))
    unpacked.seek(0)
    longest = BODIES_PER_LINE * max(limits.body_bytes, MIB)
    number = blank = 0
    # Bad bytes become lone surrogates, so that the line that has them can be named.
    with io.TextIOWrapper(unpacked, encoding, errors="surrogateescape") as text:
        try:
            while line := text.readline(longest + 1):
                number += 1
                if len(line) > longest:
                    message = f"Line {number:,} of the archive is longer than {longest:,} characters."
                    raise BadArchive("invalid", message, line=number) if number > 1 else not_an_archive()
                if line.isspace():
                    blank += 1
                    if blank > 3 * (number - blank) + SPARE_BLANK_LINES:
                        raise BadArchive("damaged", "The archive is damaged: it is mostly blank lines.")
                else:
                    yield number, line
        except UnicodeError:
            message = f"The archive is damaged: it is not {encoding.upper()} throughout."
            raise BadArchive("damaged", message) from None
