"""Making webhooks, and following their delivery."""

import re
from datetime import datetime
from typing import Any, Literal

import httpx2
from msgspec import structs
from sqlalchemy import Row

from server.api.call import Call, service
from server.engine.jobs import Outcome
from server.features.webhooks.addresses import AddressRefused
from server.features.webhooks.dispatcher import Dispatcher
from worlds.admin.webhooks import (
    WEBHOOK,
    AtWebhook,
    NewWebhook,
    NewWebhookView,
    Webhook,
    WebhookView,
    add_webhook,
)
from worlds.core.errors import Invalid, NotFound
from worlds.core.paging import Page, WorldPaging, from_microseconds

HOST = re.compile(rb"[\w.:-]{1,253}")


class WebhookState(WebhookView):
    status: Literal["active", "retrying", "disabled"]
    delivered_seq: int
    failures: int
    last_error: str | None
    last_attempt_at: datetime | None
    next_attempt_at: datetime | None


@service("POST", "/worlds/{world_id}/webhooks", status=201, takes_request_id=True)
async def create_webhook(call: Call, request: NewWebhook) -> Outcome[NewWebhookView]:
    """Has the world's events posted to a URL from now on, as the GM sees them, signed with `secret`."""
    try:
        url = httpx2.URL(request.url)
        usable = HOST.fullmatch(url.raw_host) is not None and (url.port is None or 0 < url.port < 65536)
    except (httpx2.InvalidURL, ValueError):
        usable = False
    if not usable or url.userinfo:
        raise Invalid("url", "url must be a whole http:// or https:// URL, without a user name or password.")
    if call.node.feature(Dispatcher).reach.rules_out(url.raw_host.decode()):
        raise Invalid("url", str(AddressRefused()))
    return await call.run(add_webhook, request)


@service("GET", "/worlds/{world_id}/webhooks")
async def list_webhooks(call: Call, request: WorldPaging) -> Page[WebhookState]:
    """The world's webhooks, with the state of their delivery."""
    reader = await call.read()
    page = reader.page(reader.candidates(WEBHOOK), request)
    return Page(await _with_state(call, page.items), page.next_cursor)


@service("POST", "/worlds/{world_id}/webhooks/{webhook_id}/retry", takes_request_id=True)
async def retry_webhook(call: Call, request: AtWebhook) -> WebhookState:
    """Tries a failing or disabled webhook again now, from the first event that it missed."""
    reader = await call.read()
    view = reader.show(reader.need(Webhook, request.webhook_id))
    await call.node.feature(Dispatcher).deliveries.retry(request.webhook_id)
    for state in await _with_state(call, [view]):
        return state
    raise NotFound


async def _with_state(call: Call, views: list[WebhookView]) -> list[WebhookState]:
    rows = await call.node.feature(Dispatcher).deliveries.of([view.id for view in views])
    return [_state(view, rows[view.id]) for view in views if view.id in rows]


def _state(view: WebhookView, row: Row[Any]) -> WebhookState:
    return WebhookState(
        **structs.asdict(view),
        status="disabled" if row.disabled else "retrying" if row.last_error else "active",
        delivered_seq=row.delivered_seq,
        failures=row.failures,
        last_error=row.last_error,
        last_attempt_at=row.last_attempt_at and from_microseconds(row.last_attempt_at),
        next_attempt_at=row.next_attempt_at and from_microseconds(row.next_attempt_at),
    )
