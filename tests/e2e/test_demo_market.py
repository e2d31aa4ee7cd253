from tests.support.demo import demo_users


def test_the_demo_has_purses_and_a_stall_that_players_can_afford(demo_server):
    _, *players = demo_users(demo_server)
    for player in players:
        (world,) = player.list("/worlds")
        (sheet,) = player.snapshot(world["id"])["sheets"]
        listings = player.list(f"/worlds/{world['id']}/marketplace/listings", q="Hesper")
        assert 3 <= sum(listing["price"] <= sheet["purse"] for listing in listings) < len(listings)
        assert {"worn", "masterwork"} <= {listing["item"]["quality_level"] for listing in listings}


def test_the_demo_has_a_shop_where_the_players_start(demo_server):
    _, mira, _ = demo_users(demo_server)
    (shop,) = mira.snapshot(mira.list("/worlds")[0]["id"])["shops"]
    front = mira.get(f"/characters/{shop['character_id']}/shop")
    assert {"Arrow", "Rope"} <= {ware["name"] for ware in front["wares"]}
    assert 100 in [bid["price"] for bid in front["bids"]]
