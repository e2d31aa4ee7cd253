"""The ASGI application. The API and the streams are served directly, as they carry the load."""

from collections.abc import Awaitable, Callable, Sequence

from starlette.middleware.cors import CORSMiddleware
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from server.api.credentials import correlation_id_of
from server.api.rest import RestApi, respond
from server.api.routing import BASE_PATH
from server.api.site import make_site
from server.api.streams import Streams
from server.engine.jobs import refused
from server.node import Node
from worlds.core.errors import Invalid, NotFound

SOCKET_PATHS = ("/ws", f"{BASE_PATH}/ws")
EVENT_SOURCE_PATHS = ("/events", f"{BASE_PATH}/events")


def make_api(node: Node, routes: Sequence[Route], on_shutdown: Callable[[], Awaitable[None]]) -> ASGIApp:
    """`routes` are served beside the site's own."""
    rest, streams, site = (
        RestApi(node, node.operations.values()),
        Streams(node),
        make_site(node, routes, on_shutdown),
    )
    api_prefix = f"{BASE_PATH}/"

    async def app(scope: Scope, receive: Receive, send: Send) -> None:
        protocol, path = scope["type"], scope.get("path", "")
        if protocol == "lifespan":
            await site(scope, receive, send)
        elif protocol == "websocket":
            await (streams.websocket if path in SOCKET_PATHS else _no_such_socket)(scope, receive, send)
        elif path in EVENT_SOURCE_PATHS:
            await streams.event_source(scope, receive, send)
        elif path in SOCKET_PATHS:
            correlation_id = correlation_id_of(dict(scope["headers"]))
            refusal = Invalid(
                "Upgrade", "This route is a WebSocket. A proxy must pass on the Upgrade header."
            )
            await respond(send, refused(refusal, correlation_id), correlation_id)
        elif path.startswith(api_prefix):
            await rest(scope, receive, send)
        else:
            await site(scope, receive, _with_correlation_id(scope, send))

    if not node.settings.cors_origin:
        return app
    return CORSMiddleware(
        app,
        allow_origins=[origin.rstrip("/") for origin in node.settings.cors_origin],
        allow_credentials=True,
        allow_methods=["*"],
        allow_headers=["*"],
        expose_headers=["Idempotent-Replayed", "Import-Needs", "Retry-After", "X-Correlation-Id"],
    )


async def _no_such_socket(scope: Scope, receive: Receive, send: Send) -> None:
    await receive()
    correlation_id = correlation_id_of(dict(scope["headers"]))
    await respond(send, refused(NotFound(), correlation_id), correlation_id, protocol="websocket.http")


def _with_correlation_id(scope: Scope, send: Send) -> Send:
    correlation_id = scope["correlation_id"] = correlation_id_of(dict(scope["headers"]))

    async def sending(message: Message) -> None:
        if message["type"] == "http.response.start":
            message["headers"] = [*message.get("headers", ()), (b"x-correlation-id", correlation_id.encode())]
        await send(message)

    return sending
