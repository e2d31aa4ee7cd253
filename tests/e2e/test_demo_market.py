from tests.support.demo import demo_users


def test_the_demo_has_purses_and_a_stall_that_players_can_afford(demo_server):
    _, *players = demo_users(demo_server)
    for player in players:
        (world,) = player.list("/worlds")
        (sheet,) = player.snapshot(world["id"])["sheets"]
        listings = player.list(f"/worlds/{world['id']}/marketplace/listings", q="Hesper")
        assert 3 <= sum(listing["price"] <= sheet["purse"] for listing in listings) < len(listings)
        assert {"worn", "masterwork"} <= {listing["item"]["quality_level"] for listing in listings}
