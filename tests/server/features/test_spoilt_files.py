"""Each reader, given a spoilt file, reads it or refuses it.

docs/contributing/releasing.md has the long run.
"""

import gzip
import json
import random
import traceback
from collections import Counter
from functools import partial

import msgspec
import pytest
from PIL import Image

from server.features.archives.consistency import first_fault
from server.features.archives.importing import prepare
from server.features.imports.markup import plain_text
from server.features.imports.worker import ReadItemList, ReadOneCharacter, ReadRollTables, answer
from server.features.pictures.encoding import encode
from tests.releases.reading import ARCHIVE, RELEASES
from tests.support import pictures
from tests.support.campaigns import foundry_actor
from tests.support.fuzz_files import ODD_TEXTS, spoil_bytes, spoil_document, spoilt_file
from tests.support.fuzzing import SCALE, SEED
from tests.support.item_lists import COINS, SHOP_FILES, as_csv, as_markdown, as_ods, as_xls
from tests.support.play.game import Game
from tests.support.processes import ROOT
from worlds.core.errors import Refusal
from worlds.core.limits import Limits
from worlds.economy.catalogue.importing import ListMerge, merge_item_list
from worlds.economy.catalogue.lists import ItemList
from worlds.economy.imports.characters import CharacterArrival, ReadCharacter, add_read_character
from worlds.economy.imports.tables import ReadTables, TableArrival, add_read_tables
from worlds.registry import KINDS
from worlds.table.dice import parse, roll

pytestmark = pytest.mark.timeout(60 * SCALE)

LIMITS = Limits()
ARCHIVED = {kind.type for kind in KINDS.values() if kind.archived}
SAMPLES = {
    each.name: each.read_bytes()
    for each in sorted((ROOT / "tests/server/features/imports/samples").iterdir())
    if each.name != "expected.json"
}
PATHBUILDER = {
    "name": "Wren",
    "level": 2,
    "abilities": {"str": 12},
    "money": {"gp": 3},
    "equipmentContainers": {"c1": {"containerName": "Creel"}},
    "equipment": [["Creel", 1], ["Gimlet", 2, "c1", "Invested"]],
    "weapons": [{"name": "Gaff", "qty": 1, "display": "+1 Gaff"}],
    "armor": [{"name": "Waders", "qty": 1, "worn": True}],
}
CHARACTERS = {name: data for name, data in SAMPLES.items() if "ddb" in name or "actor" in name} | {
    "foundry.json": foundry_actor(),
    "pathbuilder.json": json.dumps({"success": True, "build": PATHBUILDER}).encode(),
}
FINDS = [["2d6", "Find"], ["2-6", "2d4 herbs"], ["7", "3d6 x 10 gp"], ["8-11", "Rope (2)"], ["12", "Nothing"]]
TABLES = {name: data for name, data in SAMPLES.items() if "foundry-table" in name} | {
    "csv": as_csv(FINDS).encode(),
    "percent": b"d100,CP,GP\n01-30,5d6 (17),-\n31-00,-,1d6\n",
    "md": b"# Finds\n\n" + as_markdown(FINDS),
    "ods": as_ods(FINDS),
    "xls": as_xls(FINDS),
}
# The command that takes what a reader gives, its input, and the field for it.
COMMANDS = {
    ItemList: (merge_item_list, ListMerge, "item_list"),
    ReadCharacter: (add_read_character, CharacterArrival, "character"),
    ReadTables: (add_read_tables, TableArrival, "read"),
}
LISTS = SHOP_FILES | {name: data for name, data in SAMPLES.items() if name not in CHARACTERS | TABLES}


def assert_read_or_refused(read, spoilt, count):
    """`read` says whether it took the input. Both must happen, or the spoiling reaches nothing."""
    chance, outcomes, faults = random.Random(SEED), Counter(), {}
    for _ in range(count * SCALE):
        given = spoilt(chance)
        try:
            outcomes["read" if read(given) else "refused"] += 1
        except Refusal as refusal:
            outcomes["refused" if refusal.status < 500 and refusal.message else repr(refusal)] += 1
        except Exception as error:
            place = "".join(traceback.format_tb(error.__traceback__)[-3:])
            faults.setdefault(place, f"{place}{error!r:.200} on {given!r:.300}")
    print(dict(outcomes))
    assert not faults, "\n\n".join(faults.values())
    assert outcomes.keys() == {"read", "refused"}


def one_of(files):
    return lambda chance: spoilt_file(chance, *chance.choice(list(files.items())))


@pytest.mark.parametrize(
    ("task", "result", "files", "count"),
    [
        (partial(ReadItemList, infers=True), ItemList, LISTS, 200),
        (ReadOneCharacter, ReadCharacter, CHARACTERS, 150),
        (partial(ReadRollTables, name="Finds"), ReadTables, TABLES, 150),
    ],
    ids=["lists", "characters", "tables"],
)
def test_imports(task, result, files, count):
    def read(data):
        given = answer(task(data, COINS, LIMITS))
        msgspec.json.encode(given)  # It must also get from the reader's process to the server.
        if given.problem:
            return False
        game, (command, request, field) = Game(), COMMANDS[result]
        found = {field: msgspec.json.decode(given.result, type=result)}
        status = game.submit(game.gm, command, request(world_id=game.world.id, **found)).status
        archived = {key: each for key, each in game.stored.items() if type(each) in ARCHIVED}
        assert not first_fault(game.world.id, archived, LIMITS)
        return status < 400

    assert_read_or_refused(read, one_of(files), count)


def test_markup_always_gives_text_that_can_be_sent():
    chance = random.Random(SEED)
    parts = [
        *ODD_TEXTS,
        "<p>",
        "</p>",
        "<li>",
        "<td>",
        '<section class="secret">',
        "</section>",
        "<script>",
        "**",
    ]
    parts += [
        "{@item rope|phb|Rope}",
        "@UUID[Item.a]{Net}",
        "[[/r 1d6]]",
        "@Damage[2d6[fire]]",
        "[a](b)",
        "&amp;",
    ]
    for _ in range(300 * SCALE):
        text = "".join(chance.choices(parts, k=chance.randint(1, 8)))
        assert msgspec.json.decode(msgspec.json.encode(plain_text(text)), type=tuple[str, str]), text


def test_pictures():
    colours = pictures.opened(pictures.noise(1, side=12))
    files = {kind: pictures.saved(colours, kind) for kind in ("PNG", "JPEG", "GIF", "WEBP")}
    files["photo"] = pictures.phone_photo((24, 16))
    files["deep"] = pictures.saved(Image.new("I;16", (9, 5), 300))
    files["clear"] = pictures.saved(colours.convert("P"), transparency=0)
    files["moving"] = pictures.saved(colours, "WEBP", save_all=True, append_images=[colours.rotate(90)])
    assert_read_or_refused(lambda data: not encode(data).problem, one_of(files), 100)


def test_archives():
    newest = max(RELEASES.glob(f"*/{ARCHIVE}"))
    lines, by_kind = gzip.decompress(newest.read_bytes()).splitlines(), {}
    for number, line in enumerate(lines):
        by_kind.setdefault(json.loads(line).get("kind"), []).append(number)

    def spoilt(chance):
        number = chance.choice(chance.choice(list(by_kind.values())))
        if chance.random() < 0.2:
            line = spoil_bytes(chance, lines[number])
        else:
            line = json.dumps(spoil_document(chance, json.loads(lines[number]))).encode()
        return b"\n".join([*lines[:number], line, *lines[number + 1 :], b""])

    assert_read_or_refused(lambda data: prepare(data, "w" * 12, None, LIMITS), spoilt, 60)


def test_dice():
    formulas = {each: each.encode() for each in ("4d6kh3+1 Wit", "(2d6)*100", "d20 adv", "4dF-d%/2", "7")}

    def read(data):
        text = data.decode(errors="ignore")
        roll(text, random.Random(0).randint)
        return parse(text)

    assert_read_or_refused(read, one_of(formulas), 500)
