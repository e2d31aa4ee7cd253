"""The demo's catalogue. The rules are in tests/worlds/economy/catalogue."""

from tests.support.demo import demo_users


def test_the_demo_has_two_languages_and_quality_levels(demo_server):
    gm = demo_users(demo_server)[0]
    path = f"/worlds/{gm.list('/worlds')[0]['id']}"
    asked = {"items": [{"item_key": "longsword", "quality_level": "fine"}]}
    assert gm.post(f"{path}/items/details", asked, params={"lang": "fr"})["items"][0]["name"] == "Épée longue"
    assert "quality_level" in {classifier["code"] for classifier in gm.list(f"{path}/classifiers")}
