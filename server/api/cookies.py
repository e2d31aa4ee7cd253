"""The cookies that keep a browser signed in."""

from starlette.responses import Response

from server.api.call import Call
from server.auth.accounts.sign_ins import SignedIn, refresh_seconds

ACCESS_COOKIE = "worldkeep_access"
REFRESH_COOKIE = "worldkeep_refresh"
REFRESH_PATH = "/api/v1/auth"


def set_cookie(call: Call, name: str, value: str, path: str, seconds: int) -> None:
    """With no `seconds` left, the browser drops it."""
    url = call.connection.url
    # A proxy that ends TLS may not say so, but then the request is for the public URL's host.
    secure = url.scheme in ("https", "wss") or call.node.settings.base_url == f"https://{url.netloc}"
    carrier = Response()
    carrier.set_cookie(name, value, seconds, path=path, secure=secure, httponly=True, samesite="lax")
    call.response_headers.append(carrier.raw_headers[-1])


def remember(call: Call, signed_in: SignedIn) -> SignedIn:
    seconds = refresh_seconds(signed_in.user)
    # The access cookie outlasts its token, so that a page hears `token_expired` and knows to refresh.
    set_cookie(call, ACCESS_COOKIE, signed_in.access_token, "/", seconds)
    set_cookie(call, REFRESH_COOKIE, signed_in.refresh_token, REFRESH_PATH, seconds)
    return signed_in


def forget(call: Call) -> None:
    set_cookie(call, ACCESS_COOKIE, "", "/", 0)
    set_cookie(call, REFRESH_COOKIE, "", REFRESH_PATH, 0)
