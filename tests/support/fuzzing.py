"""What the fuzzers of HTTP and of sockets share. WORLDKEEP_FUZZ_SCALE and WORLDKEEP_FUZZ_SEED steer both."""

import os

SCALE = int(os.environ.get("WORLDKEEP_FUZZ_SCALE", 1))
SEED = int(os.environ.get("WORLDKEEP_FUZZ_SEED", 0))
SINCE = os.environ.get("WORLDKEEP_FUZZ_SINCE")
"""A recorded release, whose operations are then left out."""
SEATS = ("mira", "gm")
ALIASES = {
    "actor_id": "character_id",
    "as_character": "character_id",
    "target_id": "character_id",
    "entity_id": "item_id",
    "participants": "character_id",
    **{f"{kind}s": f"{kind}_id" for kind in ("place", "group", "character")},
}


def real_ids(evening, name):
    """What exists that a field of this name could refer to; nothing if it is not a reference."""
    if name == "id":
        return [each for kind in ("place", "character", "item") for each in evening.ids[f"{kind}_id"]]
    name = ALIASES.get(name, name.removesuffix("s"))
    return next((ids for kind, ids in evening.ids.items() if name.endswith(kind)), [])


def with_real_ids(evening, chance, value, name=""):
    """Puts ids of things that exist into most references, so that a request gets past 404."""
    if isinstance(value, dict):
        return {key: with_real_ids(evening, chance, each, key) for key, each in value.items()}
    if isinstance(value, list):
        return [with_real_ids(evening, chance, each, name) for each in value]
    ids = real_ids(evening, name)
    if not (isinstance(value, str) and ids) or value in ids or chance.random() < 0.05:
        return value
    return ids[0] if chance.random() < 0.6 else chance.choice(ids)


def is_playable(evening):
    """False once fuzzing has ended the world or a sign-in, or has stopped or unseated the player."""
    members, seen = (
        evening.gm.request("GET", f"{evening.path}/members"),
        evening.mira.request("GET", f"{evening.path}/snapshot"),
    )
    if members.is_success and seen.is_success:
        roles = {each["user_id"]: each["role"] for each in members.json()["items"]}
        players = {each["id"]: each.get("user_id") for each in seen.json()["characters"]}
        is_seated = roles[evening.mira.id] == "player" and players.get(evening.mine) == evening.mira.id
        return is_seated and not seen.json()["world"]["locks"]
    return False


def rewind_to(evening, step):
    """Rolls the game back to just before a step, when its request was right."""
    key = step.request.get("headers", {}).get("Idempotency-Key")
    if key in evening.first_seqs:
        evening.gm.post(f"{evening.path}/rollback", {"seq": evening.first_seqs[key] - 1})
