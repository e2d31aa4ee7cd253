"""Writes the folder of this version: what later versions must still read, and the shapes they must keep."""

import asyncio
import gzip
import itertools
import json
import sqlite3
import sys
import tempfile
import tomllib
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from sqlalchemy import insert

from server.cli.logs import configure_logs
from server.settings import Settings
from server.storage.codec import decode_stored
from server.storage.migrating import open_database
from server.storage.schema import signing_keys
from tests.releases.describing import DOCUMENTS, current
from tests.releases.reading import ARCHIVE, DATABASE, READINGS, RELEASES, unpack_database, visit
from tests.support.archives import export, import_world
from tests.support.evening import Evening
from tests.support.models import ModelStandIn
from tests.support.processes import ROOT
from tests.support.servers import Server
from tests.support.users import User
from worlds.registry import EVENT_TYPES, KINDS

FIXTURE_MARK = b"PUBLIC TEST FIXTURE, NOT A SECRET. Never serve this database.\n"
ACCOUNT = {"email": "zoë@example.org", "password": "a public test fixture"}
# A deleted world leaves no journal.
NEVER_STORED = {"world.deleted"}


async def plant_fixture_keys(data):
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    pem = FIXTURE_MARK + key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    async with (
        open_database(Settings(data=str(data)).database_url) as database,
        database.write() as connection,
    ):
        await connection.execute(
            insert(signing_keys), {"number": 1, "private_pem": pem, "secret": FIXTURE_MARK}
        )


def reads_of(evening):
    """Every GET of the API but those that answer a file or a redirect, with every id that fits it."""
    for name, (route, operation) in sorted(evening.routes.items()):
        answers_json = "application/json" in operation["responses"].get("200", {}).get("content", {})
        if route.startswith("GET") and answers_json and "provider" not in operation["names"]:
            takes_limit = any(each["name"] == "limit" for each in operation["parameters"])
            for ids in itertools.product(*(evening.ids[each] for each in operation["names"])):
                fields = dict(zip(operation["names"], ids, strict=True))
                yield evening.request_for(name, fields | ({"limit": 500} if takes_limit else {}))


def play(server):
    """Returns an archive, and what is to be asked of the database."""
    evening = Evening(server)
    evening.let_a_model_play()
    evening.let_an_agent_expire()
    signed_in = server.caller().post("/auth/register", {**ACCOUNT, "display_name": "Zoë"})
    zoe, archive = User.signed_in(server, signed_in), export(evening)
    import_world(zoe, archive)
    founding = {"method": "POST", "path": "/worlds", "body": {"name": "Untouched", "request_id": "founding"}}
    zoe.call(**founding)
    zoe.delete(f"/worlds/{zoe.post('/worlds', {'name': 'Deleted'})['id']}")
    evening.guest.post("/auth/logout", {})
    pip = evening.add_guest()

    seats = {"zoe": {"path": "/auth/login", "body": ACCOUNT}, "agent": {"token": evening.agent["token"]}}
    for seat in ("gm", "mira", "tobin", "guest"):
        seats[seat] = {"path": "/auth/test-token", "body": {"username": getattr(evening, seat).name}}
    seats |= {"old token": {"token": zoe.token}, "signed out": {"token": evening.guest.token}}
    seats["pip"] = {"token": pip.token}

    def get(path):
        return {"method": "GET", "path": path}

    asked = [(seat, read) for read in reads_of(evening) for seat in ("gm", "mira")]
    asked += [(seat, get("/auth/me")) for seat in ("zoe", "old token", "signed out", "pip")]
    asked += [(seat, get(f"{evening.path}/snapshot")) for seat in ("tobin", "agent", "pip")]
    for world in zoe.list("/worlds"):
        asked += [("zoe", get(f"/worlds/{world['id']}/{part}")) for part in ("snapshot", "history")]
    asked += [(step.seat, step.request) for step in evening.steps if "headers" in step.request]
    asked.append(("zoe", founding))
    recording = {
        "seats": seats,
        "refresh_token": zoe.refresh_token,
        "invitation": evening.invitation["token"],
    }
    return archive, asked, recording | {"pictures": [evening.picture["url"]]}


def pack_database(path):
    with closing(sqlite3.connect(path)) as connection:
        kinds = {kind for (kind,) in connection.execute("SELECT kind FROM entities")}
        entries = [decode_stored(body)[0] for (body,) in connection.execute("SELECT body FROM journal")]
        events = {entry.event for entry in entries}
        if not any(entry.more_changes for entry in entries):
            sys.exit("tests/support/evening.py must also make an entry so large that it is packed in parts.")
        if missing := (KINDS.keys() - kinds) | (EVENT_TYPES.keys() - events - NEVER_STORED):
            sys.exit(f"tests/support/evening.py must also make {', '.join(sorted(missing))}.")
        connection.execute("VACUUM")
    return gzip.compress(path.read_bytes(), mtime=0)


def without_what_varies(answer):
    """An error's wording and correlation id are not promised, and a replay gets a new stream token."""
    varying = ("message", "correlation_id") if answer["status"] >= 400 else ("ws_token",)
    return answer | {"body": {key: value for key, value in answer["body"].items() if key not in varying}}


async def take_readings(release, folder, asked, recording):
    async with visit(unpack_database(release, folder), recording) as visitor:
        recording["answers"] = []
        for seat, request in asked:
            answer = without_what_varies(await visitor.ask(seat, **request))
            assert answer["status"] < 500, (request, answer)
            assert answer["replayed"] == (request["method"] != "GET"), (request, answer)
            recording["answers"].append({"seat": seat, "request": request, "answer": answer})
        recording["pictures"] = {url: await visitor.digest_of(url) for url in recording["pictures"]}
        recording["archive"] = await visitor.import_archive((release / ARCHIVE).read_bytes())


def record(release):
    release.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        asyncio.run(plant_fixture_keys(folder / "data"))
        with ModelStandIn() as model, Server(folder, *model.flags) as server:
            archive, asked, recording = play(server)
        server.assert_audit_passes()
        recording["recorded_at"] = datetime.now(UTC).isoformat()
        (release / DATABASE).write_bytes(pack_database(folder / "data" / "worldkeep.db"))
        (release / ARCHIVE).write_bytes(archive)
        asyncio.run(take_readings(release, folder, asked, recording))
    (release / READINGS).write_bytes(gzip.compress(json.dumps(recording).encode(), mtime=0))
    for name in DOCUMENTS:
        document = current(name)
        if "info" in document:
            document["info"]["version"] = release.name
        (release / name).write_text(json.dumps(document, ensure_ascii=False, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    if (RELEASES / version).exists() and sys.argv[1:] != ["--replace"]:
        sys.exit(f"{version} is recorded. Raise the version, or give --replace if it has not been released.")
    configure_logs("warning")
    record(RELEASES / version)
    print(f"Recorded {RELEASES / version}")
