"""Opens a recorded database, with the clock stopped at the time of its recording."""

import gzip
import hashlib
import json
from contextlib import asynccontextmanager
from datetime import datetime
from pathlib import Path

import httpx

from server.auth.accounts.service import Accounts
from server.cli.wiring import make_app, open_node
from server.settings import Settings
from tests.support.play.game import FakeEnvironment

RELEASES = Path(__file__).parent
DATABASE, ARCHIVE, READINGS = "test-fixture.db.gz", "evening.worldkeep", "readings.json.gz"


def unpack_database(release, folder):
    """Returns its URL."""
    (folder / "worldkeep.db").write_bytes(gzip.decompress((release / DATABASE).read_bytes()))
    return Settings(data=str(folder)).database_url


def readings_of(release):
    return json.loads(gzip.decompress((release / READINGS).read_bytes()))


class Visitor:
    def __init__(self, client, seats):
        self._client = client
        self._seats = seats
        self._tokens = {None: None}

    async def ask(self, seat, method, path, body=None, headers=None, **options):
        """`seat` names one of the recording's callers, or is None."""
        if seat not in self._tokens:
            known = self._seats[seat]
            signed_in = "token" in known or await self.ask(None, "POST", known["path"], known["body"])
            self._tokens[seat] = known.get("token") or signed_in["body"]["access_token"]
        bearer = {"Authorization": f"Bearer {self._tokens[seat]}"} if seat else {}
        answer = await self._client.request(
            method, path, json=body, headers=bearer | (headers or {}), **options
        )
        replayed = "idempotent-replayed" in answer.headers
        return {"status": answer.status_code, "replayed": replayed, "body": answer.json()}

    async def digest_of(self, url_path):
        """Of a file that is served outside the API."""
        answer = await self._client.get(self._client.base_url.join(url_path))
        return hashlib.sha256(answer.raise_for_status().content).hexdigest()

    async def import_archive(self, data):
        """The GM's snapshot of the imported world and its messages, without the ids' new prefix."""
        world_id = (await self.ask("gm", "POST", "/worlds/import", content=data))["body"]["id"]
        snapshot = (await self.ask("gm", "GET", f"/worlds/{world_id}/snapshot"))["body"]
        seen = {"world": snapshot.pop("world"), "seq": snapshot.pop("seq")}
        seen |= {name: {each["id"]: each for each in entries} for name, entries in snapshot.items()}
        for chat_id in seen["chats"]:
            seen[f"messages of {chat_id}"] = await self.ask("gm", "GET", f"/chats/{chat_id}/messages")
        return json.loads(json.dumps(seen).replace(world_id, "world:"))


@asynccontextmanager
async def visit(database_url, recording):
    """Runs no background tasks: no deadline is met, no receipt forgotten and no webhook called."""
    settings = Settings(database=database_url, dev=True, rate_limit=0, webhook_reach="allowed")
    environment = FakeEnvironment()
    environment.time = datetime.fromisoformat(recording["recorded_at"])
    async with open_node(settings, create=False, environment=environment) as node:
        node.accounts = await Accounts.open(node.database, settings, environment.time.timestamp)
        transport = httpx.ASGITransport(make_app(node))
        async with httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1/api/v1") as client:
            yield Visitor(client, recording["seats"])
