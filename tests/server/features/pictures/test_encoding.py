import struct
import zlib

import pytest
from PIL import Image, ImageCms

from server.features.pictures.encoding import encode
from server.features.pictures.formats import format_of
from tests.support.pictures import BLUE, RED, noise, opened, phone_photo, plain, saved
from worlds.core.errors import Invalid

SIZE = (40, 30)


def near(colour):
    return pytest.approx(colour, abs=8)


def test_a_phone_photo_is_upright_smaller_and_anonymous():
    encoded = encode(phone_photo((3000, 1500)) + b"<script>")
    for data, size in ((encoded.body, (1024, 2048)), (encoded.thumbnail, (192, 384))):
        picture = opened(data)
        assert (picture.format, picture.size) == ("WEBP", size)
        assert picture.getpixel((10, 10)) == near(RED)
        assert picture.getpixel((10, size[1] - 10)) == near(BLUE)
        assert not picture.getexif()
        assert b"Mira" not in data
        assert b"<script>" not in data


def animation(kind):
    first, second = (Image.new("RGB", SIZE, colour) for colour in (RED, BLUE))
    return saved(first, kind, save_all=True, append_images=[second])


SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
ODD_PICTURES = {
    "cmyk": (saved(Image.new("RGB", SIZE, RED).convert("CMYK"), "JPEG"), (*RED, 255)),
    "16 bits": (saved(Image.new("I;16", SIZE, 128 * 257)), (128, 128, 128, 255)),
    "1 bit": (saved(Image.new("1", SIZE, 1)), (255, 255, 255, 255)),
    "half clear": (saved(Image.new("RGBA", SIZE, (*RED, 128)), icc_profile=SRGB), (*RED, 128)),
    "grey, half clear": (saved(Image.new("LA", SIZE, (90, 128))), (90, 90, 90, 128)),
    "bad profile": (saved(Image.new("RGB", SIZE, RED), "JPEG", icc_profile=b"junk"), (*RED, 255)),
    "bad exif": (saved(Image.new("RGB", SIZE, RED), "JPEG", exif=b"Exif\0\0junk"), (*RED, 255)),
    "one pixel high": (plain(size=(9000, 1)), (*RED, 255)),
    **{f"animated {kind}": (animation(kind), (*RED, 255)) for kind in ("GIF", "WEBP", "PNG", "MPO")},
}


@pytest.mark.parametrize("name", ODD_PICTURES)
def test_odd_pictures_keep_their_colour(name):
    data, colour = ODD_PICTURES[name]
    encoded = encode(data)
    for each in (encoded.body, encoded.thumbnail):
        assert opened(each).convert("RGBA").getpixel((0, 0)) == near(colour)


def test_a_gif_stays_clear():
    encoded = encode(saved(Image.new("P", SIZE, 0), "GIF", transparency=0))
    assert opened(encoded.body).getpixel((0, 0))[3] == 0


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "GIF"])
def test_a_file_cut_short_is_refused(kind):
    data = saved(opened(noise(1, 100)), kind)
    for length in (20, len(data) // 2):
        assert f"{kind} picture, but is damaged" in encode(data[:length]).problem


def test_a_huge_picture_is_refused_by_its_header():
    data = plain()
    header = b"IHDR" + struct.pack(">II", 8000, 5001) + data[24:29]
    encoded = encode(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])
    assert encoded.oversized
    assert encoded.problem == "The picture is 8,000 by 5,001 pixels. The most is 40 megapixels."


@pytest.mark.parametrize(
    ("data", "verdict"),
    [
        (b"", "is empty"),
        (b'<?xml version="1.0"?>\n<svg onload="alert(1)"/>', "is an SVG"),
        (b"<!doctype html><img>", "is a web page"),
        (b"\0\0\0\x18ftypheic\0\0\0\0", "is a HEIC photo"),
        (b"\0\0\0\x18ftypisom\0\0\0\0", "is a video"),
        (saved(Image.new("RGB", SIZE), "TIFF"), "is a TIFF"),
        (b"%!PS-Adobe-3.0 EPSF-3.0", "is not a picture"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named(data, verdict):
    with pytest.raises(Invalid, match=verdict):
        format_of(data)
