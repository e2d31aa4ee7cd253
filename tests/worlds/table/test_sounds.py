def test_a_sound_reaches_its_targets_and_the_gm(table):
    cellar = table.add_place()
    wren, guest = table.add_player("Wren", cellar), table.add_member()
    group = table.gm.post(f"{table.path}/groups", {"name": "Scouts"})
    table.gm.post(f"/groups/{group['id']}/members", {"character_id": table.tobin.character_id})
    targets = {
        "/none": None,
        "/empty": {},
        "/broadcast": {"broadcast": True},
        "/mira": {"character_ids": [table.mira.character_id]},
        "/cellar": {"place_id": cellar["id"]},
        "/scouts": {"group_id": group["id"]},
        "/both": {"group_id": group["id"], "place_id": cellar["id"]},
    }
    everyones = ["/none", "/empty", "/broadcast"]
    expected = {
        table.socket(table.gm): list(targets),
        table.socket(table.mira): [*everyones, "/mira"],
        table.socket(table.tobin): [*everyones, "/scouts", "/both"],
        table.sse(wren): [*everyones, "/cellar", "/both"],
        table.socket(guest): everyones,
    }
    for url, named in targets.items():
        table.gm.post(f"{table.path}/sounds", {"url": url, "volume": 0.5, "targets": named})
    for stream, urls in expected.items():
        stream.catch_up()
        assert [(each["data"]["url"], each["data"]["volume"]) for each in stream.events] == [
            (url, 0.5) for url in urls
        ]
    wren.assert_never_received(group["id"])


def test_a_bad_sound_is_refused_and_only_a_gm_plays_one(table):
    path, sound = f"{table.path}/sounds", {"url": "https://sounds.example/bell.ogg"}
    table.mira.post(path, sound, error="forbidden")
    table.gm.post(path, sound | {"targets": {"character_ids": [table.place["id"]]}}, error="not_found")
    for field, value in (
        ("url", "javascript:alert(1)"),
        ("volume", 1.5),
        ("volume", True),
        ("targets", {"character_ids": []}),
        ("targets", {"broadcast": False}),
    ):
        refusal = table.gm.post(path, sound | {field: value}, error="validation_error")
        assert refusal["details"]["field"] == field
    assert table.gm.post(path, sound)["volume"] == 1
