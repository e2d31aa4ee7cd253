"""Finds the token and the correlation id of a request, and checks the origin of one that a cookie signs."""

import itertools
import re
import secrets

from starlette.datastructures import Headers
from starlette.requests import cookie_parser
from starlette.types import Scope

from server.api.cookies import ACCESS_COOKIE
from server.settings import Settings
from worlds.core.errors import Forbidden, Refusal

RawHeaders = dict[bytes, bytes]

_PRINTABLE = re.compile(rb"[\x20-\x7e]{1,200}").fullmatch
_PROCESS = secrets.token_hex(6)
_numbers = itertools.count(1)


def new_correlation_id() -> str:
    return f"{_PROCESS}-{next(_numbers):x}"


def given_correlation_id(headers: RawHeaders) -> str | None:
    given = headers.get(b"x-correlation-id")
    return given.decode() if given and _PRINTABLE(given) else None


def correlation_id_of(headers: RawHeaders) -> str:
    return given_correlation_id(headers) or new_correlation_id()


def access_token(scope: Scope, headers: RawHeaders, settings: Settings) -> str:
    if (authorization := headers.get(b"authorization")) is not None:
        scheme, _, token = authorization.decode("latin-1").partition(" ")
        if scheme.lower() != "bearer" or not token:
            raise Refusal(401, "invalid_token_format", "The Authorization header must be: Bearer <token>.")
        return token.strip()
    if cookie := cookie_parser(headers.get(b"cookie", b"").decode("latin-1")).get(ACCESS_COOKIE):
        if scope.get("method") != "GET":
            require_allowed_origin(scope, settings)
        return cookie
    raise Refusal(401, "missing_token", "Sign in, and send the token as Authorization: Bearer <token>.")


def require_expected_user(headers: RawHeaders, caller_id: str) -> None:
    """Tabs share their cookies, so a sign-in in one would otherwise have the others act as someone else."""
    if b"worldkeep-user" in headers and headers[b"worldkeep-user"] != caller_id.encode():
        raise Refusal(401, "invalid_credentials", "This browser is now signed in as someone else.")


def require_allowed_origin(scope: Scope, settings: Settings) -> None:
    """Allows this server's own pages, under whatever name they were reached, and the configured origins.

    A browser sends cookies along with whatever any page asks of it, so the page's origin must be checked.
    """
    headers = Headers(scope=scope)
    origin = headers.get("origin", "").lower()
    host = headers.get("host", "").lower()
    # Behind a proxy that ends TLS, the request looks plain although the page is not.
    schemes = ("https",) if scope["scheme"] in ("https", "wss") else ("http", "https")
    allowed = {f"{scheme}://{host}" for scheme in schemes}
    allowed.update(url.rstrip("/").lower() for url in (settings.base_url, *settings.cors_origin))
    if origin not in allowed:
        raise Forbidden(
            "A request signed in by cookie must come from an allowed Origin.", origin=origin[:200]
        )


def refuse_foreign_pages(scope: Scope, settings: Settings) -> None:
    """Another site's form could otherwise sign a browser out, or into an account of that site's choosing."""
    if "origin" in Headers(scope=scope):
        require_allowed_origin(scope, settings)
