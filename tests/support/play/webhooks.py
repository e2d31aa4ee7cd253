"""Random webhooks. Nothing delivers them here."""

from tests.support.play.game import invariant, move
from worlds.admin.webhooks import WEBHOOK, NewWebhook, add_webhook
from worlds.table.entities.members import find_member


@move()
def add_or_delete_a_webhook(game):
    """Without any, it adds one that it may delete at once: a game has too few of these moves to wait."""
    deleting = game.maybe(0.4)
    if not (deleting and game.all("webhook")):
        game.submit(
            game.mostly_gm(), add_webhook, NewWebhook(world_id=game.world.id, url="https://hooks.example")
        )
    if deleting:
        game.run(game.mostly_gm(), "delete_webhook", webhook_id=game.any("webhook").id)


@invariant
def only_gms_have_webhooks(game, result):
    for webhook in game.world.all(WEBHOOK):
        assert find_member(game.world, webhook.created_by).role == "gm"
