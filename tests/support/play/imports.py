"""Random moves that bring in characters, roll tables and the starter."""

from tests.support.campaigns import GEAR, foundry_actor, import_character, import_tables, thing
from tests.support.play.catalogue import KEYS
from tests.support.play.economy import OTHER_SOURCES
from tests.support.play.game import move

OTHER_SOURCES.append(lambda result: result.operation == "add_read_character" and bool(result.entries))


@move(1)
def import_a_character(game):
    known = thing(game.pick(KEYS), quantity=game.pick([1, 4]), equipped=game.maybe())
    gear = [each for each in (*GEAR, known) if game.maybe(0.7)]
    options = {"dry_run": game.maybe(0.2), "type": "NPC", "place_id": game.pick(game.all("place")).id}
    result = import_character(game, foundry_actor(gear), game.mostly_gm(), **options)
    assert not (options["dry_run"] and result.entries)
    if result.entries:
        goods = [item for item in result.body["items"] if "money" not in item]
        assert sum(item["quantity"] for item in goods) == sum(
            each["system"].get("quantity", 1) for each in gear
        )


@move(1)
def import_a_roll_table(game):
    rows = f"2d4,Find\n2-4,1d4 {game.pick(KEYS)}\n{game.pick([4, 5])}-7,2d6 sp\n8,Dust\n"
    dry_run = game.maybe(0.2)
    result = import_tables(game, rows, game.mostly_gm(), dry_run=dry_run)
    assert not (dry_run and result.entries)


@move(2)
def add_the_starter(game):
    # Late, as every command after it has 150 more definitions to referee.
    if hasattr(game, "referee") and game.referee.outcomes.total() > 330:
        before = {each.id: each for kind in ("item_definition", "loot_table") for each in game.all(kind)}
        game.run(game.mostly_gm(), "add_starter", name="fantasy")
        assert all(game.stored[key] == each for key, each in before.items())
