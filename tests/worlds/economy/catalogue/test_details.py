from tests.support.table import in_bag

SWORD = {"item_key": "sword"}


def test_each_text_falls_back_to_the_worlds_language_and_then_to_the_definition(catalogue):
    translations = {"pt": {"name": "Espada"}, "pt-BR": {"description": "Afiada"}, "de": {"name": "Schwert"}}
    catalogue.define("sword", description="Sharp", translations=translations)

    def texts(**params):
        (found,) = catalogue.details(catalogue.gm, SWORD, **params)["items"]
        return found["name"], found["description"]

    assert texts(lang="pt_br") == ("Espada", "Afiada")
    assert texts(lang="pt") == ("Espada", "Sharp")
    assert texts() == texts(lang="fr") == ("Sword", "Sharp")
    catalogue.gm.patch(catalogue.table.path, {"language": "de-AT"})
    assert texts() == texts(lang="fr") == ("Schwert", "Sharp")
    catalogue.details(catalogue.gm, {"item_key": "nothing"}, error="unknown_item_key")


def test_a_variant_gets_the_nearest_picture(catalogue):
    images = [
        {"image_url": "/plain"},
        {"quality_level": "fine", "image_url": "/fine"},
        {"collection": "winter", "image_url": "/winter"},
        {"collection": "winter", "quality_level": "worn", "image_url": "/winter-worn"},
    ]
    catalogue.define("sword", images=images)
    expected = {
        ("winter", "worn"): "/winter-worn",
        ("winter", "fine"): "/winter",
        ("summer", "fine"): "/fine",
        (None, "worn"): "/plain",
    }
    variants = [{**SWORD, "collection": collection, "quality_level": level} for collection, level in expected]
    found = catalogue.details(catalogue.gm, *variants)["items"]
    assert [each["image_url"] for each in found] == list(expected.values())


def test_a_player_gets_details_only_of_what_they_see(catalogue):
    table = catalogue.table
    for key in ("sword", "dagger", "doomblade"):
        catalogue.define(key)
    catalogue.grant("sword", quality_level="worn")
    catalogue.grant("dagger", in_bag(table.tobin))
    asked = [{**SWORD, "quality_level": level} for level in ("worn", "fine", None)]
    asked += [{"item_key": key} for key in ("dagger", "doomblade", "nothing")]
    found = catalogue.details(table.mira, *asked)["items"]
    assert [(each["name"], each["quality_level"]) for each in found] == [("Sword", "worn"), ("Sword", None)]


def test_a_bad_language_or_coin_is_refused_in_plain_words(catalogue):
    for setting, words in (({"language": "!!"}, "such as en"), ({"coins": {"2p": 1}}, "may not hold digits")):
        assert words in catalogue.gm.patch(catalogue.table.path, setting, error="validation_error")["message"]
