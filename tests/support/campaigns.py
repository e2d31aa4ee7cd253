"""Characters as other tools save them, and the commands that take what was read."""

import json

from server.features.imports.characters.reader import read_character
from server.features.imports.tables.reader import read_tables
from worlds.economy.catalogue.settings import COINS
from worlds.economy.imports.characters import CharacterArrival, add_read_character
from worlds.economy.imports.tables import TableArrival, add_read_tables


def thing(name, kind="loot", **system):
    """A Foundry item whose id is its name."""
    return {"_id": name, "name": name, "type": kind, "system": system}


GEAR = [
    thing("Gimlet", container="Creel", quantity=3, price={"value": 2, "denomination": "sp"}),
    thing("Creel", "container", currency={"sp": 4}, weight=2),
    thing("Waders", "equipment", equipped=True),
    thing("Eel charm", identified=False, unidentified={"name": "Wet knot"}),
]


def foundry_actor(items=GEAR, game="dnd5e", **system):
    system = system or {"currency": {"gp": 9}, "abilities": {"str": {"value": 12}}}
    actor = {"name": "Wren", "type": "character", "_stats": {"systemId": game}}
    return json.dumps(actor | {"system": system, "items": items}).encode()


def _bytes(data):
    return data if isinstance(data, bytes) else (data if isinstance(data, str) else json.dumps(data)).encode()


def import_character(game, data, actor=None, **options):
    read = read_character(_bytes(data), COINS.of(game.world), game.environment.limits)
    request = CharacterArrival(world_id=game.world.id, character=read, **options)
    return game.submit(actor or game.gm, add_read_character, request)


def import_tables(game, data, actor=None, **options):
    read = read_tables(_bytes(data), COINS.of(game.world), game.environment.limits)
    request = TableArrival(world_id=game.world.id, read=read, **options)
    return game.submit(actor or game.gm, add_read_tables, request)
