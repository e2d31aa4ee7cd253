"""Tells a file's kind by its first bytes, so that most wrong files are refused without decoding anything."""

import re

from msgspec import Struct

from worlds.core.errors import Invalid
from worlds.core.limits import MIB

# So that a picture, in Base64, fits one line of an archive.
LARGEST_STORED_BYTES = 4 * MIB
WEBP = rb"RIFF....WEBP"
TAKEN = {"PNG": rb"\x89PNG\r\n\x1a\n", "JPEG": rb"\xff\xd8\xff", "WEBP": WEBP, "GIF": rb"GIF8[79]a"}
REFUSED = {
    "is empty": rb"\Z",
    "is an AVIF picture": rb"....ftypavi[fs]",
    "is a HEIC photo, which a phone can also share or export as JPEG": rb"....ftyp(hei|hev|m[is]f1)",
    "is a video": rb"....ftyp|\x1aE\xdf\xa3",
    "is an SVG drawing, which can hold scripts": rb"(\xef\xbb\xbf)?\s*(<.*)?<svg",
    "is a web page or XML, perhaps the page around a picture": rb"(\xef\xbb\xbf)?\s*<",
    "is a PDF": rb"%PDF",
    "is a TIFF or a camera's raw file": rb"II\*\x00|MM\x00\*",
    "is a zip file": rb"PK\x03\x04",
}


class Encoded(Struct):
    """Either a picture and its thumbnail, both WebP, or the reason why there are none."""

    body: bytes = b""
    thumbnail: bytes = b""
    problem: str = ""
    oversized: bool = False


def begins_like(pattern: bytes, data: bytes) -> bool:
    return re.match(pattern, data[:1024], re.DOTALL) is not None


def format_of(data: bytes) -> str:
    """Pillow's name for the format. Raises 422 for any that is not taken, whatever the file is called."""
    for name, pattern in TAKEN.items():
        if begins_like(pattern, data):
            return name
    verdicts = (verdict for verdict, pattern in REFUSED.items() if begins_like(pattern, data))
    verdict = next(verdicts, "is not a picture of a known kind")
    raise Invalid("file", f"The file {verdict}. Send a PNG, JPEG, WebP or GIF.")
