"""A request means the same however its id, times, spans, codes and coins are written."""

from datetime import UTC, datetime, timedelta

import pytest

from tests.support.economy import amounts, path_of
from tests.support.table import in_bag, worn_by


@pytest.mark.parametrize(
    ("header", "places"), [("Request-Id", 1), ("request_id", 1), ("Idempotency-Key", 1), ("X-Request-Id", 2)]
)
def test_which_headers_make_a_retry(table, header, places):
    made = {
        table.gm.post(f"{table.path}/places", {"name": "Mill"}, headers={header: "a"})["id"] for _ in "12"
    }
    assert len(made) == places


def test_a_tracer_s_request_id_yields_to_the_caller_s_own(table):
    body = {"name": "Mill", "request_id": "mine"}
    first, second = (table.gm.post(f"{table.path}/places", body, headers={"Request-Id": n}) for n in "12")
    assert first == second


def test_every_spelling_of_a_time_is_the_same_command(table):
    day = datetime.fromisoformat(table.world["created_at"]).date() + timedelta(days=2)
    noon = datetime(day.year, day.month, day.day, 12, tzinfo=UTC)
    path, seconds = f"{table.path}/invitations", int(noon.timestamp())
    for given in (seconds, float(seconds), str(seconds), f"{day}T12:00:00Z", f"{day}T12:00Z"):
        assert (
            table.gm.post(path, {"expires_at": given, "request_id": "a"})["expires_at"] == f"{day}T12:00:00Z"
        )
    assert table.gm.post(path, {"expires_at": str(day)})["expires_at"] == f"{day}T23:59:59.999999Z"
    assert table.gm.post(path, {"expires_at": f"{day:%Y%m%d}"})["expires_at"] == f"{day}T23:59:59.999999Z"
    for unreadable in (seconds * 1000, True, "soon", f"{day}T12:00:00", 1e300, []):
        assert table.gm.post(path, {"expires_at": unreadable}, status=422)["details"]["field"] == "expires_at"


@pytest.mark.parametrize(
    ("by", "later"),
    [
        ("P1D", "1492-02-01"),
        ("p2w", "1492-02-14"),
        ("P1M", "1492-02-29"),
        ("PT48H", "1492-02-02"),
        ("P0.5D", "1492-01-31T12:00:00Z"),
        ("P1Y1M1DT1H1M1S", "1493-03-01T01:01:01Z"),
        ({"hours": 8}, "1492-01-31T08:00:00Z"),
        *((bad, None) for bad in ("P", "PT", "P1DT", "-P1D", "1 day", "P1H", "P0.5M", "P999999999999999W")),
    ],
)
def test_the_date_advances_by_a_duration(table, by, later):
    table.gm.patch(table.path, {"current_date": "1492-01-31"})
    answer = table.gm.post(f"{table.path}/advance-date", {"by": by}, status=200 if later else 422)
    assert answer.get("current_date") == later


def test_seconds_may_be_a_duration(table):
    world = table.gm.patch(table.path, {"arena": {"match_seconds": "PT2M"}})
    assert world["arena"]["match_seconds"] == 120


def test_coins_that_are_not_named_stay(table):
    path = f"/sheets/{table.mira.sheet_id}"
    for patch, purse in (
        ({"purse_gold": 2, "purse_silver": 15, "purse_copper": 3}, [353, 3, 5, 3]),
        ({"purse_gold": 5}, [553, 5, 5, 3]),
        ({"purse_silver": 0}, [503, 5, 0, 3]),
        ({"purse": 71, "purse_gold": 0, "purse_silver": 7, "purse_copper": 1}, [71, 0, 7, 1]),
    ):
        sheet = table.gm.patch(path, patch)
        assert [sheet[name] for name in ("purse", "purse_gold", "purse_silver", "purse_copper")] == purse
    table.gm.patch(path, {"purse": 1, "purse_gold": 1}, error="validation_error")


def test_a_reservation_keeps_its_recipe(shop):
    shop.grant(in_bag(shop.mira), herb=2)
    path, body = f"{path_of(shop.mira)}/reservations", {"items": amounts(HERB=1)}
    assert "recipe_id" not in shop.mira.post(path, {**body, "operation_id": "a"})
    assert shop.mira.post(path, {**body, "operation_id": "b", "recipe_id": "tea"})["recipe_id"] == "tea"
    assert shop.gm.post(f"{path}/b/consume", {"results": amounts(Potion=1)})["recipe_id"] == "tea"
    assert shop.has(shop.mira) == {"potion": 1}


def test_codes_match_in_any_case_and_are_stored_as_listed(shop):
    gm, mira = shop.gm, shop.mira
    for classifier, code in (("item_class", "gear"), ("quality_level", "Fine")):
        gm.put(f"{shop.path}/classifiers/{classifier}", {"entries": [{"code": code}]})
    sack = {"item_key": "sack", "display_name": "Sack", "item_class": "GEAR", "item_type": "Container"}
    gm.post(
        f"{shop.path}/item-definitions", {**sack, "images": [{"quality_level": "FINE", "image_url": "/f"}]}
    )
    line = {"item_key": "Sack", "quality_level": "fine"}
    to = {"type": "Character_Hand", "id": mira.character_id, "hand": "LEFT"}
    grant = {"to": to, "items": [{**line, "quantity": 1}], "operation_type": "Chest_Reward"}
    (made,) = gm.post("/grants", grant)["items"]
    assert (made["item_key"], made["quality_level"], made["holder"]["hand"]) == ("sack", "Fine", "left")
    (details,) = mira.post(f"{shop.path}/items/details", {"items": [line]})["items"]
    assert (details["item_class"], details["item_type"], details["image_url"]) == ("gear", "Container", "/f")
    retyped = gm.patch(f"/items/{shop.add_item()['id']}", {"type": "Container"})
    for item in (made, retyped, shop.add_item(type="CONTAINER")):
        assert item["type"] == "container"
        assert item["container"] is not None
    (helm,) = shop.grant(in_bag(mira), helm=1)
    shop.move(mira, helm, worn_by(mira, "Head"))
    shop.move(mira, shop.add_item("Hat"), worn_by(mira, "HEAD"), error="slot_occupied")
