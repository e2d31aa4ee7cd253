from tests.support.table import in_bag, in_hand


def history(table, **params):
    return table.gm.list(f"{table.path}/history", **params)


def seqs(entries):
    return [entry["seq"] for entry in entries]


def test_history_tells_who_took_the_key(table):
    key, _ = table.add_item("Key"), table.add_item("Lantern")
    table.move(table.mira, key, in_hand(table.mira), request_id="grab")
    taken, made = history(table, entity_type="item", entity_id=key["id"])
    assert (taken["event"], made["event"], taken["request_id"]) == (
        "item.transferred",
        "item.created",
        "grab",
    )
    assert taken["actor"] == {"type": "user", "id": table.mira.id, "name": table.mira.name}
    assert (taken["data"]["name"], taken["data"]["actor_id"]) == ("Key", table.mira.character_id)
    (change,) = taken["changes"]
    assert (change["entity_type"], change["entity_id"]) == ("item", key["id"])
    assert [change[side]["holder"]["type"] for side in ("before", "after")] == ["place", "character_hand"]
    assert made["changes"][0]["before"] is None
    assert table.gm.get(f"/history/{taken['id']}") == taken


def test_filters_combine_and_page_without_a_gap(table):
    key = table.add_item("Key")
    for _ in range(3):
        table.move(table.mira, key, in_bag(table.mira))
        table.add_item("Pebble")
        table.move(table.mira, key, table.floor)
        table.add_place()
    everything = history(table)
    assert seqs(everything) == list(range(table.snapshot()["seq"], 0, -1))
    span = {"from": everything[9]["at"], "to": everything[1]["at"]}
    for subject in ({}, {"entity_type": "item"}, {"entity_id": key["id"]}):
        for times, entries in (({}, everything), (span, everything[1:10])):
            wanted = [e for e in entries if any(subject.items() <= each.items() for each in e["changes"])]
            assert len(wanted) > 3
            assert history(table, limit=2, **subject, **times) == wanted
    assert (
        history(table, **{"from": "0001-01-01T00:00:00+14:00", "to": "9999-12-31T23:59:59-14:00"})
        == everything
    )
    for nothing in (
        {"entity_type": "place", "entity_id": key["id"]},
        {"entity_id": "item"},
        {"from": span["to"], "to": span["from"]},
        {"to": "1999-01-01T00:00:00Z"},
        {"from": "2999-01-01T00:00:00Z"},
    ):
        assert history(table, **nothing) == []


def test_a_bad_filter_is_refused_by_name(table):
    for field, value in (
        ("entity_type", "itme"),
        ("from", "yesterday"),
        ("cursor", "-1"),
        ("cursor", "9" * 99),
    ):
        refusal = table.gm.get(f"{table.path}/history", params={field: value}, error="validation_error")
        assert refusal["details"]["field"] == field


def test_history_is_the_gms_and_holds_no_secret_of_an_invitation(table):
    token = table.gm.post(f"{table.path}/invitations", {})["token"]
    entry = history(table)[0]
    assert token not in str(entry)
    table.mira.get(f"{table.path}/history", error="forbidden")
    table.server.user().get(f"{table.path}/history", error="not_found")
    table.mira.get(f"/history/{entry['id']}", error="not_found")
    for unknown in (table.id, f"{table.id}-0", f"{table.id}-9999", f"{table.id}-{'9' * 30}", "x"):
        table.gm.get(f"/history/{unknown}", error="not_found")


def test_a_time_in_the_query_may_keep_its_plus(sqlite_table):
    table = sqlite_table
    made = table.add_item("Key")["created_at"].replace("Z", "+00:00")
    found = table.gm.get(f"{table.path}/history?from={made}")["items"]
    assert [entry["event"] for entry in found] == ["item.created"]
