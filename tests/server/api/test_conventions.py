import json
from datetime import datetime, timedelta

import pytest

from tests.support.operations import operations
from tests.support.table import Table, in_hand, transfer_body

JSON = {"Content-Type": "application/json"}


def test_health_reports_uptime(sqlite_server):
    health = sqlite_server.http.get("/health").json()
    assert health["status"] == "ok"
    assert health["uptime"] >= 0


def test_openapi_names_every_operation_once_and_resolves_its_references(sqlite_server):
    ids = [operation["operationId"] for operation in operations(sqlite_server).values()]
    assert len(ids) == len(set(ids))
    assert operations(sqlite_server)["POST /transfers"]["operationId"] == "transfer"

    references = set()
    document = json.loads(
        sqlite_server.http.get("/openapi.json").text,
        object_hook=lambda node: references.add(node.get("$ref")) or node,
    )
    assert len(references) > 10
    for reference in references - {None}:
        _, components, kind, name = reference.split("/")
        assert name in document[components][kind]


@pytest.mark.parametrize("path", ["/api/v1/no-such-route", "/api/v1/items/no-such-id", "/api/v1/worlds/%00"])
def test_every_failure_has_the_same_shape(server, path):
    response = server.http.get(path, headers=server.user().headers)
    body = response.json()
    assert (response.status_code, body["error"]) == (404, "not_found")
    assert set(body) == {"error", "message", "details", "correlation_id"}
    assert body["correlation_id"] == response.headers["X-Correlation-Id"]


def test_a_wrong_method_is_a_json_error_too(sqlite_server):
    response = sqlite_server.user().request("PUT", "/transfers", {})
    assert response.status_code == 405
    assert set(response.json()) == {"error", "message", "details", "correlation_id"}


def test_a_caller_without_a_token_is_told_so(sqlite_table):
    sqlite_table.server.caller().get(sqlite_table.path, error="missing_token")
    sqlite_table.server.caller().post("/transfers", {}, error="missing_token")


def test_a_correlation_id_is_taken_or_made(sqlite_table):
    gm = sqlite_table.gm
    given = gm.request("GET", "/worlds", headers={"X-Correlation-Id": "trace-17"})
    assert given.headers["X-Correlation-Id"] == "trace-17"
    assert len({gm.request("GET", "/worlds").headers["X-Correlation-Id"] for _ in range(3)}) == 3


def test_logs_hold_correlation_ids_and_no_secret(start_server):
    server = start_server()
    table = Table(server)
    invitation = table.gm.post(f"{table.path}/invitations", {})
    server.user().post(f"/invitations/{invitation['token']}/accept", {})
    server.caller().post(f"/invitations/{invitation['token']}/accept", {}, error="missing_token")
    stream_token = table.mira.post(f"{table.path}/stream-tokens", {})["token"]
    table.socket(table.mira, token=stream_token, headers={})
    table.sse(table.mira, token=stream_token, headers={})
    table.gm.get("/items/gone", headers={"X-Correlation-Id": "find-me-in-the-log"}, error="not_found")
    server.stop()
    assert "find-me-in-the-log" in server.log
    for secret in (invitation["token"], stream_token, table.gm.token, table.mira.token):
        assert secret not in server.log


def test_what_belongs_to_a_world_carries_its_id_and_a_utc_time(table):
    gm = table.gm
    group = gm.post(f"{table.path}/groups", {"name": "Party"}, status=201)
    sheet = gm.post(f"{table.path}/sheets", {"name": "Guard"}, status=201)
    item = gm.post(f"{table.path}/items", {"name": "Rope", "type": "misc"}, status=201)
    for entity in (table.place, group, sheet, table.mira.character, item):
        assert entity["world_id"] == table.id
        assert datetime.fromisoformat(entity["created_at"]).utcoffset() == timedelta(0)
    edited = gm.patch(f"/items/{item['id']}", {"name": "Cord"}, status=200)
    assert edited["created_at"] == item["created_at"]
    assert datetime.fromisoformat(edited["updated_at"]) >= datetime.fromisoformat(item["updated_at"])


def test_a_patch_changes_only_what_is_sent_and_null_clears(table):
    item = table.add_item("Map", description="Torn", avatar_url="/map.png", metadata={"scale": 3})
    path = f"/items/{item['id']}"
    edited = table.gm.patch(path, {"avatar_url": None})
    assert edited | {"updated_at": None} == item | {"avatar_url": None, "updated_at": None}
    assert not table.gm.patch(path, {"description": None})["description"]
    assert table.gm.patch(path, {"name": None}, error="validation_error")["details"]["field"] == "name"


def test_text_comes_back_exactly_as_typed(table):
    socket, sse = table.socket(table.mira), table.sse(table.mira)
    for text in [
        "{0} %s <img src=x onerror=alert(1)>",
        "Robert'); DROP TABLE items;-- \\u0000 \"",
        "Меч 剣 سيف 🗡️ e\u0301",
        " two\r\nlines\u2028\ndata: x\n\n\t ",
    ]:
        item = table.add_item(text, description=text, metadata={text: text}, fixed=True)
        stored = table.mira.get(f"/items/{item['id']}")
        assert (stored["name"], stored["description"], stored["metadata"]) == (text, text, {text: text})
        assert text in table.move(table.mira, item, in_hand(table.mira), error="item_fixed")["message"]
    socket.assert_agrees()
    sse.assert_agrees()


def test_a_byte_order_mark_is_ignored(sqlite_table):
    body = b'\xef\xbb\xbf{"name": "Attic"}'
    assert sqlite_table.gm.post(f"{sqlite_table.path}/places", content=body, headers=JSON)["name"] == "Attic"


def test_a_body_that_is_not_json_is_malformed(sqlite_table):
    for body in [b"{", b'{"name": "a"} x', b"name=a", b'{"name": "\xff"}', "{}".encode("utf-16")]:
        sqlite_table.gm.post(
            f"{sqlite_table.path}/places", content=body, headers=JSON, error="malformed_json"
        )


def test_what_no_database_can_keep_is_refused(table):
    before = table.snapshot()
    for fields in [
        r'"name": "a\u0000b"',
        r'"name": "\ud800"',
        r'"name": "a", "attributes": {"k": ["\u0000"]}',
        r'"name": "a", "attributes": {"\u0000": 1}',
        r'"name": "a", "attributes": {"k": "\udc00"}',
        '"name": "a", "attributes": {"k": NaN}',
        '"name": "a", "attributes": {"k": -Infinity}',
        '"name": "a", "attributes": {"k": 1e999}',
        r'"name": "a", "request_id": "\u0000"',
    ]:
        response = table.gm.request("POST", f"{table.path}/places", content=f"{{{fields}}}", headers=JSON)
        assert response.status_code in (400, 422), fields
    assert table.snapshot() == before


def test_a_bad_field_is_refused_by_name(sqlite_table):
    table = sqlite_table
    item = {"name": "Rope", "type": "misc"}
    before = table.snapshot()
    for subject, body, field in [
        ("places", {}, "name"),
        ("places", {"name": ""}, "name"),
        ("places", {"name": 7}, "name"),
        ("places", {"name": "a", "colour": "red"}, "colour"),
        ("places", {"name": "a", "hidden": "yes"}, "hidden"),
        ("places", {"name": "a", "attributes": [1]}, "attributes"),
        ("places", {"name": "a", "avatar_url": "javascript:alert(1)"}, "avatar_url"),
        ("places", {"name": "a", "avatar_url": "//elsewhere.example/a.png"}, "avatar_url"),
        ("places", {"name": "a", "avatar_url": "/\\elsewhere.example/a.png"}, "avatar_url"),
        ("sheets", {"name": "a", "vision": 10}, "vision"),
        ("items", item | {"visibility": 11}, "visibility"),
        ("items", item | {"holder": {"type": "pocket", "id": "x"}}, "holder.type"),
        ("characters", {"sheet_id": "x", "type": "DOG", "current_place_id": "x"}, "type"),
    ]:
        refusal = table.gm.post(f"{table.path}/{subject}", body, error="validation_error")
        assert refusal["details"]["field"] == field, refusal
    for body in ([], "text", 7):
        table.gm.post(f"{table.path}/places", body, error="validation_error")
    assert table.snapshot() == before


@pytest.mark.parametrize("number", [-1, 0.5, True, "3", 2**63])
def test_counts_and_money_are_whole_numbers_within_bounds(sqlite_table, number):
    table = sqlite_table
    gift = transfer_body(table.add_item(), table.floor, in_hand(table.mira), quantity=number)
    before = table.snapshot()
    table.mira.post("/transfers", gift, error="validation_error")
    for field in ("purse", "purse_gold", "bag_slots"):
        table.gm.patch(f"/sheets/{table.mira.sheet_id}", {field: number}, error="validation_error")
    assert table.snapshot() == before


def test_paging_skips_and_repeats_nothing_while_the_list_changes(table):
    made = [table.add_item(f"Coin {number}")["id"] for number in range(7)]
    path = f"{table.path}/items"
    page = table.gm.get(path, params={"limit": 3})
    seen = [item["id"] for item in page["items"]]
    assert len(seen) == 3
    table.gm.delete(f"/items/{seen[0]}")
    table.gm.delete(f"/items/{seen[-1]}")
    late = table.add_item("Late coin")["id"]
    while page["next_cursor"]:
        page = table.gm.get(path, params={"limit": 3, "cursor": page["next_cursor"]})
        seen += [item["id"] for item in page["items"]]
    assert sorted(item_id for item_id in seen if item_id != late) == sorted(made)


def test_a_bad_query_is_refused_by_name(sqlite_table):
    for field, value in [("limit", "0"), ("limit", "501"), ("limit", "many"), ("holder", "pocket:1")]:
        path = f"{sqlite_table.path}/items"
        refusal = sqlite_table.gm.get(path, params={field: value}, error="validation_error")
        assert refusal["details"]["field"] == field
