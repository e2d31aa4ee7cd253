"""What each recorded release wrote still reads the same, and what it offered is still offered."""

import json
import tomllib

import pytest

from server.storage.copying import copy_to_postgres
from tests.releases.comparing import value_breaks
from tests.releases.describing import DOCUMENTS, current
from tests.releases.reading import ARCHIVE, RELEASES, readings_of, unpack_database, visit
from tests.support.processes import ROOT
from tests.support.servers import worldkeep

RECORDED = sorted(each for each in RELEASES.iterdir() if each.name[0].isdigit())
UNRECORDED = {("1.0.0", "mcp-tools.json"), ("1.0.0", "metrics.json")}
each_release = pytest.mark.parametrize("release", RECORDED, ids=lambda release: release.name)


def test_this_version_is_recorded():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert "dev" in version or RELEASES / version in RECORDED, "Run scripts/record-release."


@pytest.mark.parametrize(
    ("release", "name"),
    [
        pytest.param(release, name, id=f"{release.name}-{name}")
        for release in RECORDED
        for name in DOCUMENTS
        if (release.name, name) not in UNRECORDED
    ],
)
def test_nothing_that_a_release_offered_is_taken_away(release, name):
    assert DOCUMENTS[name][1](json.loads((release / name).read_bytes()), current(name)) == []


@each_release
async def test_a_release_s_database_and_archive_open_whole(release, database, tmp_path):
    url, recording = unpack_database(release, tmp_path), readings_of(release)
    if database:
        async with visit(url, recording):
            pass  # Only a database that has been upgraded is copied.
        await copy_to_postgres(url, database)
    async with visit(database or url, recording) as visitor:
        breaks = []
        for each in recording["answers"]:
            where = f"{each['request']['method']} {each['request']['path']} as {each['seat']}"
            breaks += value_breaks(each["answer"], await visitor.ask(each["seat"], **each["request"]), where)
        for url_path, digest in recording.get("pictures", {}).items():
            breaks += value_breaks(digest, await visitor.digest_of(url_path), url_path)
        imported = await visitor.import_archive((release / ARCHIVE).read_bytes())
        assert [*breaks, *value_breaks(recording["archive"], imported, "archive")] == []

        renewed = await visitor.ask(
            None, "POST", "/auth/refresh", {"refresh_token": recording["refresh_token"]}
        )
        assert renewed["status"] == 200
        joined = await visitor.ask("zoe", "POST", f"/invitations/{recording['invitation']}/accept", {})
        path = f"/worlds/{joined['body']['world_id']}"
        # Every entry is undone and then redone, so each must still be understood.
        before = (await visitor.ask("gm", "GET", f"{path}/snapshot"))["body"]
        for seq, has_items in ((1, False), (before["seq"], True)):
            assert (await visitor.ask("gm", "POST", f"{path}/rollback", {"seq": seq}))["status"] == 200
            items = (await visitor.ask("gm", "GET", f"{path}/snapshot"))["body"]["items"]
            assert {each["id"] for each in items} == {each["id"] for each in before["items"] if has_items}
    audit = worldkeep("check", "--database", database or url)
    assert audit.returncode == 0, audit.stdout + audit.stderr
