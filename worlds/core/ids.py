"""Ids. Each begins with the id of its world, so any id finds its world without a query."""

import hashlib

WORLD_ID_LENGTH = 12


def world_of(entity_id: str) -> str:
    return entity_id[:WORLD_ID_LENGTH]


def derived_id(world_id: str, *key: str) -> str:
    """The id of an entity that its key names uniquely, such as a character's reservation by operation."""
    return world_id + hashlib.blake2b("\0".join(key).encode(), digest_size=10).hexdigest()


def digest(secret: str) -> str:
    """What is stored in place of a random secret."""
    return hashlib.sha256(secret.encode()).hexdigest()
