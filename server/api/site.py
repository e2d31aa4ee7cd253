"""What the server offers outside the base path: its state, its documents and the browser client."""

import time
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from functools import cache

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from server.api.asyncapi import asyncapi_document
from server.api.dispatch import failed
from server.api.explorer import explorer_routes
from server.api.openapi import openapi_document
from server.api.routing import method_not_allowed
from server.api.web import client_app
from server.engine.jobs import encode
from server.node import Node
from worlds.core.errors import NotFound, Refusal


def make_site(
    node: Node, more_routes: Sequence[Route], on_shutdown: Callable[[], Awaitable[None]]
) -> Starlette:
    started = time.monotonic()
    document = cache(lambda: encode(openapi_document(node.operations.values())))
    stream_document = cache(lambda: encode(asyncapi_document(node.operations.values())))

    async def health(request: Request) -> Response:
        return JSONResponse({"status": "ok", "uptime": round(time.monotonic() - started, 3)})

    async def ready(request: Request) -> Response:
        await node.records.heads(["-"])
        return JSONResponse({"status": "ready"})

    async def openapi(request: Request) -> Response:
        return Response(document(), media_type="application/json")

    async def asyncapi(request: Request) -> Response:
        return Response(stream_document(), media_type="application/json")

    async def jwks(request: Request) -> Response:
        return JSONResponse(node.accounts.jwks())

    async def public_key(request: Request) -> Response:
        return Response(node.accounts.public_key_pem(), media_type="application/x-pem-file")

    @asynccontextmanager
    async def lifespan(app: Starlette) -> AsyncIterator[None]:
        yield
        await on_shutdown()

    routes = [
        Route("/health", health),
        Route("/ready", ready),
        Route("/openapi.json", openapi),
        Route("/asyncapi.json", asyncapi),
        *more_routes,
        *explorer_routes(),
        Route("/.well-known/jwks.json", jwks),
        Route("/public-key.pem", public_key),
        *client_app().routes,
    ]
    handlers = dict.fromkeys((HTTPException, Refusal, Exception), _error_response)
    site = Starlette(routes=routes, exception_handlers=handlers, lifespan=lifespan)
    site.router.redirect_slashes = False
    return site


async def _error_response(request: Request, failure: Exception) -> Response:
    headers: dict[str, str] = {}
    if isinstance(failure, HTTPException):
        headers.update(failure.headers or {})
        failure = (
            method_not_allowed(headers["Allow"].split(", ")) if failure.status_code == 405 else NotFound()
        )
    outcome = failed(failure, None, request.scope["correlation_id"])
    if outcome.retry_after is not None:
        headers["Retry-After"] = str(outcome.retry_after)
    if outcome.status == 401:
        headers["WWW-Authenticate"] = "Bearer"
    if outcome.status == 405 and isinstance(failure, Refusal):
        headers["Allow"] = failure.details["allow"]
    return Response(outcome.body, outcome.status, headers, "application/json")
