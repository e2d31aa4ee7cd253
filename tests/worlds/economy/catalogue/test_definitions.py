from urllib.parse import quote

import pytest

from tests.support.table import worn_by


def test_a_definition_is_made_read_replaced_and_deleted(catalogue):
    gm, path = catalogue.gm, f"{catalogue.path}/rope"
    screen = catalogue.table.socket(gm)
    assert gm.list(catalogue.path) == []
    made = catalogue.define("rope", price=100, category="Gear", metadata={"cut": 1})
    assert gm.list(catalogue.path) == gm.list(catalogue.path, q="GEAR") == [gm.get(path)] == [made]
    assert gm.list(catalogue.path, q="torch") == []
    catalogue.define("rope", error="item_key_taken")

    assert catalogue.replace("rope", price=100, category="Gear", metadata={"cut": 1}) == made
    assert (
        catalogue.replace("rope", price=100, category="Gear", metadata={"cut": True})["metadata"]["cut"]
        is True
    )
    replaced = catalogue.replace("rope", item_key="rope", weight=10)
    assert (replaced["id"], replaced["price"], replaced["weight"]) == (made["id"], None, 10)
    assert replaced["updated_at"] > replaced["created_at"] == made["created_at"]
    screen.assert_agrees()

    gm.delete(path)
    gm.get(path, error="unknown_item_key")
    gm.delete(path, error="unknown_item_key")
    catalogue.replace("rope", error="unknown_item_key")
    screen.assert_agrees()


def test_a_key_may_be_any_text_that_fits_in_a_url(catalogue):
    for key in ("import", "Меч №1", "50% off?", "a"):
        catalogue.define(key)
        assert catalogue.gm.get(f"{catalogue.path}/{quote(key, safe='')}")["item_key"] == key
    for key in ("a/b", "..", " a", "a\n"):
        assert "slash" in catalogue.define(key, error="validation_error")["message"]


def test_what_does_not_stack_has_a_stack_size_of_one(catalogue):
    cases = [({}, False, 1), ({"stackable": True}, True, 99), ({"max_stack_size": 20}, True, 20)]
    for number, (fields, stackable, size) in enumerate(cases):
        made = catalogue.define(f"thing{number}", **fields)
        assert (made["stackable"], made["max_stack_size"]) == (stackable, size)
    catalogue.define("odd", stackable=False, max_stack_size=5, error="validation_error")


def test_a_field_out_of_bounds_is_refused_by_name(catalogue):
    picture = {"image_url": "/rope.png"}
    cases = [("price", value) for value in (-1, 0.5, True, 2**63)]
    cases += [("max_stack_size", 0), ("weight", -1), ("images", [picture, picture])]
    cases += [("images", [{"image_url": "javascript:alert(1)"}]), ("translations", {"not a language": {}})]
    for field, value in cases:
        assert catalogue.define("rope", error="validation_error", **{field: value})["details"][
            "field"
        ].startswith(field)


@pytest.mark.parametrize(
    "change", [{"max_stack_size": 4}, {"equip_slot": "feet"}, {"quality_levels_classifier": "grades"}]
)
def test_a_change_that_an_item_would_break_is_refused(catalogue, change):
    catalogue.classify("grades", "a", "b")
    catalogue.define("ring", max_stack_size=10)
    catalogue.grant("ring", quantity=5, quality_level="fine")
    catalogue.grant("ring", {**worn_by(catalogue.table.mira), "slot": "finger"})
    catalogue.replace("ring", error="definition_in_use", **{"max_stack_size": 10, **change})
    catalogue.replace("ring", max_stack_size=5, equip_slot="finger")


def test_a_definition_is_deleted_only_after_its_last_item(catalogue):
    catalogue.define("rope")
    (rope,) = catalogue.grant("rope")["items"]
    refusal = catalogue.gm.delete(f"{catalogue.path}/rope", error="definition_in_use")
    assert refusal["details"] == {"item_key": "rope", "item_id": rope["id"]}
    catalogue.gm.delete(f"/items/{rope['id']}")
    catalogue.gm.delete(f"{catalogue.path}/rope")


def test_the_catalogue_is_hidden_from_players(catalogue):
    mira = catalogue.table.mira
    screen = catalogue.table.socket(mira)
    made = catalogue.define("doomblade")
    catalogue.classify("collection", "endgame")
    for path in (catalogue.path, f"{catalogue.path}/doomblade", f"{catalogue.path}/nothing"):
        mira.get(path, error="forbidden")
    mira.get(f"{catalogue.table.path}/classifiers", error="forbidden")
    screen.assert_agrees()
    mira.assert_never_received("Doomblade", made["id"], "endgame")


def test_the_richer_fields_are_left_out_until_they_are_set(catalogue):
    richer = {
        "bundle": 20,
        "container": {"capacity": 6, "weightless": True},
        "contents": [{"item_key": "arrow", "quantity": 20}],
        "gm_notes": "Cursed.",
    }
    assert richer.keys().isdisjoint(catalogue.define("arrow"))
    assert catalogue.define("quiver", **richer).items() >= richer.items()
    assert richer.keys().isdisjoint(catalogue.replace("quiver"))


def test_a_pack_holds_only_what_is_defined_and_never_itself(catalogue):
    catalogue.define("kit", contents=[{"item_key": "rope"}], error="unknown_item_key")
    catalogue.define("rope")
    catalogue.define("kit", contents=[{"item_key": "rope"}])
    catalogue.replace("rope", contents=[{"item_key": "kit"}], error="container_cycle")
    catalogue.gm.delete(f"{catalogue.path}/rope", error="definition_in_use")
