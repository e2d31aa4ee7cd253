"""The process that encodes one picture anew: a file on standard input, an `Encoded` on standard output."""

import io
import os
import sys
from contextlib import suppress

import msgspec
from PIL import Image, ImageCms, ImageOps

from server.features.pictures.formats import LARGEST_STORED_BYTES, Encoded, format_of
from worlds.core.limits import MIB

MOST_PIXELS = 40_000_000
LONGEST_SIDE = 2048
THUMBNAIL_SIDE = 192
QUALITY = 82
MEMORY_BYTES = 1024 * MIB
CPU_SECONDS = 20

# Pillow's own bound only warns at first, and does not say how large the picture is.
Image.MAX_IMAGE_PIXELS = None


def encode(data: bytes) -> Encoded:
    """An animation gives its first frame."""
    name = format_of(data)
    try:
        with Image.open(io.BytesIO(data), formats=[name]) as source:
            if source.width * source.height > MOST_PIXELS:
                size = f"{source.width:,} by {source.height:,} pixels"
                problem = f"The picture is {size}. The most is {MOST_PIXELS // 10**6} megapixels."
                return Encoded(problem=problem, oversized=True)
            picture = _bare_pixels(source)
    except MemoryError:
        return Encoded(problem="The picture takes too much memory to read.", oversized=True)
    except Exception:  # Pillow's decoders raise many types on bad bytes.
        return Encoded(problem=f"The file begins like a {name} picture, but is damaged or cut short.")
    while len(body := _webp(picture)) > LARGEST_STORED_BYTES:
        picture = picture.reduce(2)
    # Lists crop it to a square, so it is the shorter side that must be sharp.
    scale = THUMBNAIL_SIDE / min(picture.size)
    side = min(round(max(picture.size) * scale), 3 * THUMBNAIL_SIDE)
    picture.thumbnail((side, side))
    return Encoded(body, _webp(picture))


def _bare_pixels(source: Image.Image) -> Image.Image:
    """Upright, in sRGB, no larger than is stored, and with none of the file's metadata."""
    source.draft(None, (LONGEST_SIDE, LONGEST_SIDE))
    source.load()
    profile = source.info.get("icc_profile")
    mode = "RGBA" if source.has_transparency_data else "RGB"
    picture = source
    if picture.mode.startswith("I"):
        # Converting would clip 16 bits to white.
        picture = picture.point(lambda value: value / 257).convert("L")
    if picture.mode not in (mode, "CMYK"):
        picture = picture.convert(mode)
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    # A photo with unreadable metadata is still a photo.
    with suppress(Exception):
        picture = ImageOps.exif_transpose(picture)
    if profile:
        with suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            picture = (
                ImageCms.profileToProfile(picture, io.BytesIO(profile), srgb, outputMode=mode) or picture
            )
    return Image.frombytes(mode, picture.size, picture.convert(mode).tobytes())


def _webp(picture: Image.Image) -> bytes:
    file = io.BytesIO()
    picture.save(file, "WEBP", quality=QUALITY, method=2)
    return file.getvalue()


def _cap_resources() -> None:
    if sys.platform != "win32":
        import resource

        os.nice(5)
        for kind, cap in ((resource.RLIMIT_AS, MEMORY_BYTES), (resource.RLIMIT_CPU, CPU_SECONDS)):
            with suppress(OSError, ValueError):  # The system may forbid it, or have set a lower cap.
                resource.setrlimit(kind, (cap, cap))


if __name__ == "__main__":
    _cap_resources()
    sys.stdout.buffer.write(msgspec.msgpack.encode(encode(sys.stdin.buffer.read())))
