"""Picture files, made when they are needed."""

import io
import random

from PIL import ExifTags, Image

RED, BLUE = (220, 20, 20), (20, 20, 220)


def saved(picture, kind="PNG", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def opened(data):
    return Image.open(io.BytesIO(data))


def plain(colour=RED, size=(40, 30)):
    return saved(Image.new("RGB", size, colour))


def noise(seed, side=180):
    """It does not compress."""
    return saved(Image.frombytes("RGB", (side, side), random.Random(seed).randbytes(3 * side * side)))


def phone_photo(size=(800, 600)):
    """Stored on its side, and naming its owner. Upright, it is red above and blue below."""
    picture = Image.new("RGB", size, BLUE)
    picture.paste(RED, (0, 0, size[0] // 2, size[1]))
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    exif[ExifTags.Base.Artist] = "Mira at home"
    return saved(picture, "JPEG", exif=exif, comment="Mira at home")
