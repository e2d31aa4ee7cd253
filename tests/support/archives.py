"""Archives, taken apart and put together without the server's code."""

import gzip
import json


def export(table):
    response = table.gm.request("GET", f"{table.path}/export")
    assert response.status_code == 200, response.text
    return response.content


def import_world(user, data, **options):
    return user.post("/worlds/import", content=data, **options)


def lines_of(data):
    return [json.loads(line) for line in gzip.decompress(data).splitlines()]


def text_of(lines):
    return "".join(json.dumps(line) + "\n" for line in lines)


def but_for_ids(value, world_id):
    """With the world's part of every id taken out."""
    return json.loads(json.dumps(value).replace(world_id, "world:"))
