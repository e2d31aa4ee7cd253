def codes(catalogue):
    classifiers = catalogue.gm.list(f"{catalogue.table.path}/classifiers")
    return {each["code"]: [entry["code"] for entry in each["entries"]] for each in classifiers}


def test_a_new_world_has_the_codes_that_the_server_writes_and_keeps_them(catalogue):
    built_in = codes(catalogue)
    assert built_in.keys() == {"inventory_section", "operation_type"}
    assert built_in["inventory_section"] == ["main", "factory", "trade"]
    assert len(built_in["operation_type"]) == 16
    catalogue.classify("operation_type", "tithe")
    assert codes(catalogue)["operation_type"] == [*built_in["operation_type"], "tithe"]


def test_a_code_is_listed_once(catalogue):
    catalogue.classify("item_class", "gear", "gear", error="validation_error")


def test_once_a_classifier_has_entries_other_codes_are_refused(catalogue):
    catalogue.define("rope", item_class="anything")
    catalogue.classify("item_class", "gear")
    refusal = catalogue.define("oil", item_class="anything", error="validation_error")
    assert refusal["details"] == {"field": "item_class", "classifier": "item_class"}
    catalogue.define("oil", item_class="gear", item_type="anything")
    catalogue.replace("rope", item_class="anything", price=5)
    catalogue.classify("item_class")
    catalogue.define("lamp", item_class="anything")


def test_a_definition_may_name_its_own_classifier_of_variants(catalogue):
    catalogue.classify("quality_level", "fine")
    catalogue.define("gem", quality_levels_classifier="cuts")
    catalogue.grant("gem", quality_level="rough", error="validation_error")
    catalogue.classify("cuts", "rough")
    catalogue.grant("gem", quality_level="rough", collection="anything")
    catalogue.grant("gem", quality_level="fine", error="validation_error")
    picture = {"quality_level": "rough", "image_url": "/rough.png"}
    refusal = catalogue.define("axe", images=[picture], error="validation_error")
    assert refusal["details"]["field"] == "images[0].quality_level"
