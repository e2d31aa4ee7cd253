import base64
import gzip
import json

import pytest

from server.features.pictures.encoding import encode
from server.features.workers import WorkerPool
from tests.support.pictures import BLUE, noise, opened, phone_photo, plain
from tests.support.table import Table


def upload(table, user, data, **options):
    return user.post(f"{table.path}/pictures", content=data, **options)


def listed(user, world_id):
    return [each["id"] for each in user.get(f"/worlds/{world_id}/pictures")["items"]]


def test_a_picture_is_stored_once_and_travels_with_its_world(table):
    gm, mira, http = table.gm, table.mira, table.server.http
    retry = {"headers": {"Idempotency-Key": "portrait"}}
    picture = upload(table, mira, phone_photo(), status=201, **retry)
    again = mira.request("POST", f"{table.path}/pictures", content=phone_photo(), **retry)
    assert (again.json(), again.headers["idempotent-replayed"]) == (picture, "true")
    upload(table, mira, plain(), status=422, error="request_id_reused", **retry)
    mira.patch(f"/sheets/{mira.sheet_id}", {"avatar_url": picture["url"]})

    secret = upload(table, gm, phone_photo())
    assert listed(gm, table.id) == [secret["id"], picture["id"]]
    assert listed(mira, table.id) == [picture["id"]]
    mira.delete(f"{table.path}/pictures/{secret['id']}", error="not_found")
    gm.delete(f"{table.path}/pictures/{secret['id']}")
    for missing in (secret["url"], "/pictures/%00"):
        assert http.get(missing).status_code == 404

    served = http.get(picture["url"])
    assert opened(served.content).size == (600, 800)
    assert opened(http.get(f"{picture['url']}/thumbnail").content).size == (192, 256)
    assert served.headers["content-type"] == "image/webp"
    assert served.headers["x-content-type-options"] == "nosniff"
    assert "immutable" in served.headers["cache-control"]

    archive = gm.request("GET", f"{table.path}/export").content
    gm.delete(table.path)
    assert http.get(picture["url"]).status_code == 404
    copy = gm.post("/worlds/import", content=archive)
    assert picture["url"] in [sheet["avatar_url"] for sheet in gm.snapshot(copy["id"])["sheets"]]
    assert http.get(picture["url"]).content == served.content

    *lines, last = gzip.decompress(archive).splitlines(keepends=True)
    forged = json.loads(last)
    forged["entity"]["body"] = base64.b64encode(encode(plain(BLUE)).body).decode()
    for ending, words in ((b"", "announces 1 pictures"), (json.dumps(forged).encode(), "its id names")):
        assert words in gm.post("/worlds/import", content=b"".join(lines) + ending, status=422)["message"]


def test_refusals_store_nothing(start_server):
    encoded = encode(noise(0))
    each = len(encoded.body) + len(encoded.thumbnail)
    bounds = {"picture": 400_000, "player-picture": each * 3 // 2, "world-picture": each * 5 // 2}
    table = Table(start_server(*(f"--max-{name}-bytes={size}" for name, size in bounds.items())))
    gm, mira = table.gm, table.mira
    upload(table, table.add_member(), plain(), error="forbidden")
    assert "SVG" in upload(table, gm, b"<svg/>", status=422)["message"]
    assert "damaged" in upload(table, gm, noise(0)[:5000], status=422)["message"]
    assert upload(table, gm, noise(0, 400), status=413)["details"]["limit"] == "picture_bytes"
    kept = [upload(table, mira, noise(1))["id"]]
    assert upload(table, mira, noise(2), status=413)["details"]["limit"] == "player_picture_bytes"
    kept.insert(0, upload(table, gm, noise(2))["id"])
    assert upload(table, gm, noise(3), status=413)["details"]["limit"] == "world_picture_bytes"
    assert listed(gm, table.id) == kept


async def test_a_worker_is_stopped_when_its_time_is_up():
    with pytest.raises(TimeoutError):
        await WorkerPool("code", "files", 0.3).run(b"import time; time.sleep(600)\n")
