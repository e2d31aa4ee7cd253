"""Webhooks as a world knows them. How far each has been delivered changes too often for the journal."""

from collections.abc import Iterable
from datetime import datetime
from fnmatch import filter as matching
from typing import Annotated, NamedTuple

from msgspec import UNSET, Meta, Struct, UnsetType

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Kind
from worlds.core.errors import Conflict, Invalid
from worlds.core.events import EVENT_TYPES, mention
from worlds.core.hooks import hook
from worlds.core.inputs import Id, InWorld, Url
from worlds.core.operations import Deleted, command, inner_command
from worlds.core.projection import Scene
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.entities.members import Member

EventPattern = Annotated[str, Meta(max_length=64, pattern=r"^[a-z_.*]+$")]


class Webhook(Entity, frozen=True, kw_only=True):
    url: str
    events: tuple[str, ...] | None = None
    secret: str
    created_by: str


class WebhookView(Struct):
    id: str
    world_id: str
    url: str
    events: tuple[str, ...] | None
    created_by: str
    created_at: datetime


class NewWebhookView(WebhookView):
    """`secret` comes only with the first answer."""

    secret: str | UnsetType = UNSET


def view_webhook(state: State, sight: Sight, webhook: Webhook) -> WebhookView | None:
    return present(WebhookView, webhook, sight) if sight.is_gm else None


# Many receivers put a credential of their own in the URL.
WEBHOOK = Kind("webhook", Webhook, view_webhook, game=False, archived=False, secret_fields=("secret", "url"))

webhook_created = mention("webhook.created")
webhook_deleted = mention("webhook.deleted")


class NewWebhook(InWorld, kw_only=True):
    url: Url
    events: Annotated[tuple[EventPattern, ...], Meta(max_length=64)] | None = None


class AtWebhook(InWorld, kw_only=True):
    webhook_id: Id


@inner_command(status=201, unstored=("secret",))
def add_webhook(draft: Draft, request: NewWebhook) -> NewWebhookView:
    for pattern in request.events or ():
        if not matching(EVENT_TYPES, pattern):
            raise Invalid("events", f"No event is called {pattern}. Write names or patterns, like item.*")
    if len(draft.world.all(WEBHOOK)) >= draft.limits.webhooks_per_world:
        message = f"A world has at most {draft.limits.webhooks_per_world} webhooks."
        raise Conflict("limit_reached", message, limit="webhooks_per_world")
    webhook = draft.create(
        Webhook,
        url=request.url,
        events=request.events or None,
        # Receivers read these 44 letters and digits as the base64 of 33 bytes.
        secret=f"whsec_{draft.environment.random_text(44)}",
        created_by=draft.actor.id,
    )
    draft.emit(webhook_created(webhook))
    return present(NewWebhookView, webhook, draft.sight)


@command("DELETE", "/worlds/{world_id}/webhooks/{webhook_id}")
def delete_webhook(draft: Draft, request: AtWebhook) -> Deleted:
    """Stops a webhook. What it has not yet been sent is dropped."""
    webhook = draft.need(Webhook, request.webhook_id)
    draft.delete(webhook)
    draft.emit(webhook_deleted(webhook))
    return Deleted(webhook.id)


@hook
def a_former_gm_stops_listening(draft: Draft, change: Change[Member]) -> None:
    if change.before and (change.after is None or change.after.role != "gm"):
        for webhook in list(draft.world.all(WEBHOOK)):
            if webhook.created_by == change.before.user_id:
                draft.delete(webhook)


class _Cursor(NamedTuple):
    webhook_id: str
    world_id: str
    delivered_seq: int


class FirstCursor(_Cursor):
    table = "webhook_deliveries"


@hook
def delivery_starts_with_the_next_event(scene: Scene, change: Change[Webhook]) -> Iterable[FirstCursor]:
    return [] if change.before else [FirstCursor(change.id, scene.world.id, scene.entry.seq)]
