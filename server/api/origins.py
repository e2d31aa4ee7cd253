"""A browser sends cookies along with whatever any page asks of it, so the page's origin must be checked."""

from starlette.datastructures import Headers
from starlette.types import Scope

from server.settings import Settings
from worlds.core.errors import Forbidden


def require_allowed_origin(scope: Scope, settings: Settings) -> None:
    """Allows this server's own pages, under whatever name they were reached, and the configured origins."""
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
