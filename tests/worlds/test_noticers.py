"""The GM's preview agrees with what players are then sent."""

from tests.support.play.game import Game, person, plain
from worlds.core.reader import Reader
from worlds.table.items.noticing import NoticersRequest, list_noticers


def test_the_preview_gives_the_least_visibility_at_which_an_item_is_sent():
    game = Game()
    camp, cave = (game.do(game.gm, "create_place", name=name)["id"] for name in ("Camp", "Cave"))
    players = {}
    for name, place, vision in (("keen", camp, 2), ("dull", camp, 7), ("away", cave, 4)):
        game.join(player := person(name))
        sheet = game.do(game.gm, "create_sheet", name=name, vision=vision)
        fields = {"sheet_id": sheet["id"], "user_id": player.id, "current_place_id": place}
        players[game.do(game.gm, "create_character", type="PC", **fields)["id"]] = player
    keen, dull, away = players

    def make(holder, **fields):
        return game.do(game.gm, "create_item", name="Thing", holder=holder, **{"type": "thing"} | fields)[
            "id"
        ]

    def box(holder, visibility, is_open=True):
        lid = {"is_open": is_open}
        return {"type": "item", "id": make(holder, type="container", container=lid, visibility=visibility)}

    def preview(*holder_ids, every_pc=False):
        request = NoticersRequest(world_id=game.world.id, holder_ids=[*holder_ids], every_pc=every_pc)
        return plain(list_noticers(Reader(game.world, game.gm, game.environment.limits), request))["holders"]

    def least(answer):
        return {each["character_id"]: each["least_visibility"] for each in answer["characters"]}

    ground, bag = {"type": "place", "id": camp}, {"type": "character_bag", "id": dull}
    faint, pouch = box(ground, 5), box(bag, 0)
    for holder, expected in [
        (ground, {keen: 3, dull: 8}),
        (faint, {keen: 3, dull: None}),
        (bag, {dull: 0}),
        (pouch, {dull: 8}),
        (box(pouch, 6), {dull: None}),
        ({"type": "world", "id": game.world.id}, {}),
    ]:
        (answer,) = preview(holder["id"])
        assert (least(answer), answer["shut_in"]) == (expected, False)
        visibilities = {make(holder, visibility=visibility): visibility for visibility in range(11)}
        for character_id, player in players.items():
            sent = [
                visibilities[each["id"]]
                for each in game.snapshot(player)["items"]
                if each["id"] in visibilities
            ]
            assert min(sent, default=None) == expected.get(character_id)

    (shut,) = preview(box(ground, 10, is_open=False)["id"], "gone", make(ground))
    assert (least(shut), shut["shut_in"]) == ({keen: 3, dull: 8}, True)
    in_faint, in_bag = preview(faint["id"], dull, every_pc=True)
    assert least(in_faint) == {keen: 3, dull: None, away: 5}
    assert least(in_bag) == {keen: 3, dull: 0, away: 5}
    assert [each["character_id"] for each in in_bag["characters"] if each["near"]] == [dull]
