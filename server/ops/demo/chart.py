"""A picture for the demo, drawn here and uploaded as anyone's would be."""

import io
import math

from server.ops.demo.stage import Stage
from server.ops.demo.village import MIRA

SEA, LAND, INK, RED = "#9dbdb8", "#ead9ae", "#4a3822", "#a8281e"
WIDTH, HEIGHT = 900, 600


def _drawn() -> bytes:
    # Late, as a server without the demo never loads Pillow.
    from PIL import Image, ImageDraw

    def shore(x: int) -> float:
        cove = 130 * math.exp(-(((x - 680) / 60) ** 2))
        return 320 + 45 * math.sin(x / 95) + 12 * math.sin(x / 23) + cove

    chart = Image.new("RGB", (WIDTH, HEIGHT), SEA)
    pen = ImageDraw.Draw(chart)
    coast = [(x, shore(x)) for x in range(0, WIDTH + 1, 4)]
    pen.polygon([*coast, (WIDTH, HEIGHT), (0, HEIGHT)], LAND)
    for offshore, width in ((0, 4), (14, 2), (32, 1)):
        pen.line([(x, y - offshore) for x, y in coast], INK, width)
    for x in range(200, 660, 24):
        pen.circle((x, shore(x) + 50), 4, RED)
    pen.text((60, 440), "Gullmere", INK, font_size=38)
    pen.text((690, 530), "X", RED, font_size=64, anchor="mm")
    pen.text((450, 120), "Low tide only", INK, font_size=30, anchor="mm")
    pen.rectangle((8, 8, WIDTH - 8, HEIGHT - 8), outline=INK, width=4)
    file = io.BytesIO()
    chart.save(file, "PNG")
    return file.getvalue()


async def draw_the_chart(stage: Stage) -> None:
    picture = await stage.upload(_drawn())
    description = "Someone has marked a path along the shore."
    await stage.item("Smuggler's chart", "document", stage.on(MIRA, "bag"), description, avatar_url=picture)
