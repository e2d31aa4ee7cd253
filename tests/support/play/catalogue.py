"""Random moves in the catalogue."""

from server.features.imports.reader import read_item_list
from tests.support.item_lists import as_csv
from tests.support.play.game import invariant, move
from worlds.economy.catalogue.importing import ListMerge, merge_item_list
from worlds.economy.catalogue.settings import COINS

KEYS = ["rope", "lamp", "oil", "chalk"]


def import_list(game, data, actor=None, infers=False, **options):
    data = data.encode() if isinstance(data, str) else data
    item_list = read_item_list(data, COINS.of(game.world), game.environment.limits, infers=infers)
    request = ListMerge(world_id=game.world.id, item_list=item_list, **options)
    return game.submit(actor or game.gm, merge_item_list, request)


def any_key(game):
    """Also those that other subjects defined and made items of."""
    return game.pick(KEYS + game.open_keys())


@move(4)
def change_a_definition(game):
    # Items take their names from here, and may come into a player's sight, so these are no secrets.
    fields = {
        "display_name": game.pick(["Odd", "End"]),
        "max_stack_size": game.pick([1, 3, 10, 10]),
        "item_class": game.pick([None, "gear", "food"]),
        "translations": {"fr": {"name": game.name()}},
    }
    name = game.pick(["create", "create", "replace", "replace", "delete"])
    game.run(
        game.mostly_gm(),
        f"{name}_item_definition",
        item_key=any_key(game),
        **({} if name == "delete" else fields),
    )


@move(1)
def change_a_classifier(game):
    entries = [{"code": code} for code in ("gear", "food") if game.maybe()]
    code = game.pick(["item_class", "operation_type"])
    game.run(game.mostly_gm(), "put_classifier", code=code, description=game.name(), entries=entries)


@move(1)
def import_a_list(game):
    names, prices, infers = ["Listed", "Listed sack"], ["1 gp", "1 gp per 5", "varies"], game.maybe(0.5)
    rows = [[any_key(game), game.pick(names), game.pick(prices), game.pick([1, 10, ""])] for _ in range(3)]
    data, dry_run = as_csv([["Key", "Name", "Price", "Max stack"], *rows]), game.maybe(0.2)
    result = import_list(game, data, game.mostly_gm(), infers, dry_run=dry_run)
    if dry_run:
        assert not result.entries
    elif not result.error:
        assert not import_list(game, data, infers=infers).entries


@invariant
def every_item_fits_its_definition(game, result):
    sizes = {definition.item_key: definition.max_stack_size for definition in game.all("item_definition")}
    for item in game.all("item"):
        if item.identity and item.identity.item_key:
            assert item.identity.item_key in sizes
            continue
        assert item.quantity <= (sizes[item.item_key] if item.item_key else 1)
