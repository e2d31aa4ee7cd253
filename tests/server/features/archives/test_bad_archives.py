"""Whatever is wrong with an archive, the answer names it and no world is left."""

import copy
import gzip
import io
import random
import zipfile

import pytest
from msgspec import structs

from server.features.archives.importing import prepare
from tests.support.archives import export, import_world, lines_of, text_of
from tests.support.chats import open_chat, say
from tests.support.servers import worldkeep
from tests.support.table import Table, in_bag, in_hand, inside
from worlds.core.errors import Refusal
from worlds.core.limits import Limits

NEW_ID = "N" * 12
ELSEWHERE = "E" * 24


@pytest.fixture(scope="module")
def sample(sqlite_server):
    table = Table(sqlite_server)
    table.add_item("Sword", in_hand(table.mira, "right"), description="Épée")
    table.add_item("Shield", in_hand(table.mira, "left"))
    table.add_container("Pouch", inside(table.add_container("Chest")))
    table.gm.post(
        f"{table.path}/item-definitions", {"item_key": "arrow", "display_name": "Arrow", "max_stack_size": 20}
    )
    table.gm.post("/grants", {"to": in_bag(table.tobin), "items": [{"item_key": "arrow", "quantity": 5}]})
    group = table.gm.post(f"{table.path}/groups", {"name": "Party"})
    table.gm.post(f"/groups/{group['id']}/members", {"character_id": table.mira.character_id})
    say(table.mira, open_chat(table, table.mira, "dm"), "/roll 4dF-9")
    table.gm.post(f"{table.path}/lock", {"scope": {"groups": [group["id"]]}})
    return export(table)


class Edited:
    """An archive whose entities are found by name or kind."""

    def __init__(self, data):
        self.header, *self.lines = lines_of(data)
        self.gone = self.header["world_id"] + "gone"

    def __getitem__(self, wanted):
        return next(
            line["entity"]
            for line in reversed(self.lines)
            if wanted in (line["kind"], line["entity"].get("name"))
        )

    def add(self, kind, like=None, /, **fields):
        plain = {"created_at": self["world"]["created_at"]}
        new_id = f"{self.header['world_id']}new{len(self.lines)}"
        self.lines.append({"kind": kind, "entity": (self[like] if like else plain) | {"id": new_id} | fields})
        return new_id

    def drop(self, wanted):
        self.lines = [line for line in self.lines if line["entity"] is not self[wanted]]

    def nest(self, depth):
        outer = self["Pouch"]["id"]
        for _ in range(depth):
            outer = self.add("item", "Chest", name="Box", holder={"type": "item", "id": outer})

    def data(self):
        return text_of([self.header | {"entities": len(self.lines)}, *self.lines]).encode()


def refusal_of(data, **limits):
    with pytest.raises(Refusal) as raised:
        prepare(data, NEW_ID, None, Limits(**limits))
    return raised.value


def flip_a_byte(data):
    return data[:200] + bytes([data[200] ^ 1]) + data[201:]


def zipped(data):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("world.worldkeep", data)
    return file.getvalue()


def unpacked(change):
    return lambda data: change(gzip.decompress(data))


BROKEN_FILES = {
    "empty": (lambda data: b"", "not_an_archive"),
    "picture": (lambda data: b"\x89PNG\r\n\x1a\n\0\0", "not_an_archive"),
    "other JSON": (lambda data: b'[{"name": "Sword"}]', "not_an_archive"),
    "backup": (lambda data: b"SQLite format 3\0", "not_an_archive"),
    "zip": (zipped, "not_an_archive"),
    "cut": (lambda data: data[:-1], "truncated"),
    "cut in a line": (unpacked(lambda text: text[:-20]), "truncated"),
    "cut between lines": (unpacked(lambda text: b"".join(text.splitlines(True)[:-1])), "truncated"),
    "flipped": (flip_a_byte, "damaged"),
    "with a tail": (lambda data: data + b"tail", "damaged"),
    "code page": (unpacked(lambda text: text.decode().encode("cp1252")), "damaged"),
    "blank lines": (unpacked(lambda text: text + b"\n" * 10**6), "damaged"),
    "newer": (unpacked(lambda text: text.replace(b'"version":2', b'"version":3,"more":1')), "newer"),
    "deep": (unpacked(lambda text: text + b"[" * 10**5), "invalid"),
    "endless line": (unpacked(lambda text: text + b"0" * 10**7), "invalid"),
}


@pytest.mark.parametrize(("spoil", "cause"), BROKEN_FILES.values(), ids=BROKEN_FILES)
def test_a_broken_file_is_refused_with_the_cause(sample, spoil, cause):
    refusal = refusal_of(spoil(sample))
    assert (refusal.status, refusal.details["cause"]) == (422, cause), refusal.message


def setting(entity, **fields):
    return lambda archive: archive[entity].update(fields)


WRONG_CONTENTS = [
    ("held by place .* does not exist", lambda a: a["Chest"]["holder"].update(id=a.gone)),
    ("refers to sheet .* does not exist", lambda a: a.drop("Mira")),
    ("refers to character .* does not exist", lambda a: a["Party"].update(character_ids=[a.gone])),
    ("refers to chat .* does not exist", lambda a: a.drop("chat")),
    ("refers to group .* does not exist", lambda a: a.drop("Party")),
    ("chat_id is not an id of the archive's world", setting("message", chat_id=ELSEWHERE)),
    ("id is not an id of the archive's world", setting("message", id=ELSEWHERE)),
    ("id is not an id of the archive's world", setting("message", id="")),
    ("id is not an id of the archive's world", lambda a: a["Sword"].update(id=f"{a['world']['id']}_user")),
    ("repeats an id", lambda a: a["Sword"].update(id=a["Shield"]["id"])),
    ("inside itself", lambda a: a["Chest"].update(holder={"type": "item", "id": a["Pouch"]["id"]})),
    ("inside more than 16 containers", lambda a: a.nest(16)),
    ("not a container", lambda a: a["Chest"].pop("container")),
    ("share one hand", lambda a: a["Shield"]["holder"].update(hand="right")),
    ("parts do not go together", lambda a: a["Shield"]["holder"].update(hand="right", character_id=None)),
    ("serves more characters", lambda a: a.add("character", "character")),
    ("catalogue lacks", lambda a: a.drop("item_definition")),
    ("larger stack", setting("Arrow", quantity=21)),
    ("cannot be found by its key", lambda a: a.add("item_definition", "item_definition")),
    ("same audience", lambda a: a.add("chat", "chat")),
    ("each of its participants", setting("chat", participant_names=[])),
    ("exactly one entity of the kind world", lambda a: a.drop("world")),
    ("exactly one entity of the kind world", lambda a: a.add("world", "world")),
    ("purse: Expected `int` >= 0", setting("Mira", purse=-1)),
    ("purse: Expected `int` <=", setting("Mira", purse=2**63)),
    ("purse: Expected `int`, got `bool`", setting("Mira", purse=True)),
    ("vision", setting("Mira", vision=10)),
    ("visibility", setting("Sword", visibility=11)),
    ("quantity", setting("Arrow", quantity=0)),
    ("name may be at most 200", setting("Sword", name="x" * 201)),
    ("metadata may be at most", setting("Sword", metadata={"x": "x" * 70_000})),
    ("avatar_url", setting("Sword", avatar_url="javascript:alert(1)")),
    ("created_at", setting("Sword", created_at="2030-01-01T00:00:00")),
    ("created_at lies outside", setting("Sword", created_at="9999-12-31T23:00:00-14:00")),
    ("Line 2 .* current_date", setting("world", current_date="21.03.1492")),
    ("kept for the locks", lambda a: a["locks"].update(id=a.gone)),
    ("NUL", setting("Sword", name="a\0b")),
    ("surrogate", setting("Sword", metadata={"x": "\ud800"})),
    ("NaN", setting("Sword", metadata={"x": float("nan")})),
    ("settings.coins", setting("world", settings={"coins": {"gp": -1}})),
    ("settings.cheats is not a known setting", setting("world", settings={"cheats": True})),
    ("container.token is not a known field", setting("Chest", container={"token": "x"})),
    ("no archive may hold .* member", lambda a: a.add("member", user_id="x", display_name="x", role="gm")),
    ("no archive may hold .* invitation", lambda a: a.add("invitation")),
    ("no archive may hold .* webhook", lambda a: a.add("webhook")),
    ("knows no kind", lambda a: a.add("dragon")),
    ("user_id names an account", setting("character", user_id="someone")),
    ("author_user_id names an account", setting("message", author_user_id="someone")),
    ("owner_user_id names an account", setting("world", owner_user_id="someone")),
]


@pytest.mark.parametrize(("words", "spoil"), WRONG_CONTENTS, ids=[words for words, _ in WRONG_CONTENTS])
def test_a_world_that_the_rules_could_not_have_made_is_refused(sample, words, spoil):
    archive = Edited(sample)
    spoil(archive)
    with pytest.raises(Refusal, match=words) as raised:
        prepare(archive.data(), NEW_ID, None, Limits())
    assert raised.value.status == 422
    assert NEW_ID not in raised.value.message


def test_the_size_limit_counts_unpacked_bytes_exactly(sample):
    text = gzip.decompress(sample)
    for data in (sample, text):
        prepare(data, NEW_ID, None, Limits(archive_bytes=len(text)))
        assert refusal_of(data, archive_bytes=len(text) - 1).status == 413


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\n\n"])
def test_an_archive_that_was_unpacked_and_saved_again_reads_the_same(sample, encoding, line_end):
    saved = gzip.decompress(sample).decode().rstrip().replace("\n", line_end).encode(encoding)
    expected, read = (structs.asdict(prepare(data, NEW_ID, None, Limits())) for data in (sample, saved))
    assert read == expected


def test_any_value_in_any_field_is_taken_or_refused_and_never_a_fault(sample, sqlite_server):
    chance, original, user = random.Random(0), Edited(sample), sqlite_server.user()
    ids = [line["entity"]["id"] for line in original.lines]
    odd = [None, "", "x", -1, 0, 3, 2**64, 0.5, True, [], {}, [None], original.gone, "item", "escrow", "dm"]
    taken = 0
    for _ in range(600):
        archive = copy.deepcopy(original)
        target = chance.choice([line for line in archive.lines if line["kind"] != "classifier"])["entity"]
        field = chance.choice(list(target))
        if isinstance(target[field], dict) and target[field] and chance.random() < 0.8:
            target, field = target[field], chance.choice(list(target[field]))
        target[field] = chance.choice(chance.choice([odd, ids, [[each] for each in ids]]))
        try:
            prepare(archive.data(), NEW_ID, None, Limits())
        except Refusal:
            continue
        response = user.request("POST", "/worlds/import", content=archive.data())
        assert response.status_code in (201, 422), (field, response.text)
        if response.is_success:
            taken += 1
            user.snapshot(response.json()["id"])
            user.delete(f"/worlds/{response.json()['id']}")
    assert taken > 10


def test_a_refused_archive_leaves_no_world(sample, start_server, database):
    server = start_server("--max-archive-bytes", 100_000, "--max-world-entities", 40, database=database)
    user, crowded, coinless = server.user(), Edited(sample), Edited(sample)
    for _ in range(40):
        crowded.add("place", "Tavern")
    coinless["world"]["settings"] = {"coins": {"gp": 100}}
    for data, error, words in (
        (sample[:-9], "validation_error", "truncated"),
        (b" " * 100_001, "too_large", "100,000 bytes"),
        (gzip.compress(b" " * 50_000_000), "too_large", "unpacked"),
        (crowded.data(), "limit_reached", "40 things"),
        (coinless.data(), "validation_error", "coin"),
    ):
        assert words in import_world(user, data, error=error)["message"]
    assert user.list("/worlds") == []
    path = f"/worlds/{import_world(user, sample, status=201)['id']}"
    assert "import-needs" not in user.request("GET", f"{path}/export").headers
    for place in user.list(f"{path}/places")[:1] + user.list(f"{path}/items")[:3]:
        kind = "items" if "holder" in place else "places"
        user.patch(f"/{kind}/{place['id']}", {"description": "語" * 9000, "gm_notes": "語" * 9000})
    outgrown = user.request("GET", f"{path}/export")
    assert outgrown.headers["import-needs"] == f"--max-archive-bytes {len(gzip.decompress(outgrown.content))}"
    import_world(user, outgrown.content, error="too_large")
    assert "Worlds: 1;" in worldkeep("check", *server.storage_flags).stdout
