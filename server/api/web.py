"""Serves the built browser client."""

import gzip
import mimetypes
from functools import cache
from pathlib import Path

import msgspec
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Route, Router

BUNDLE = Path(__file__).parent / "bundle"

# The paths that clients/web/src/app.tsx draws. Any other is left to the server's own 404.
PAGES = ("/", "/sign-in", "/register", "/join/{token}", "/play/{rest:path}")

# Pictures and sounds are the only things that a world may take from elsewhere.
CONTENT_SECURITY_POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "font-src 'self'",
        "connect-src 'self'",
        "img-src 'self' http: https:",
        "media-src 'self' http: https:",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
        "require-trusted-types-for 'script'",
    ]
)

PAGE_HEADERS = {
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    "Cache-Control": "no-cache",
    # An invitation's secret is in the address, so the host of a picture must not be told it.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}

ASSET_HEADERS = {
    "Cache-Control": "public, max-age=31536000, immutable",
    "Vary": "Accept-Encoding",
    "X-Content-Type-Options": "nosniff",
}

# An icon's address has no hash in it, as worlds name icons, so a new release may redraw one.
ICON_HEADERS = ASSET_HEADERS | {"Cache-Control": "public, max-age=2592000"}
UNKNOWN_ICON = "cardboard-box-closed"

# Not the system's table: on Windows it may call JavaScript plain text, which browsers refuse to run.
MEDIA_TYPES = mimetypes.MimeTypes().types_map[True] | {".js": "text/javascript", ".woff2": "font/woff2"}


def _packed(request: Request, content: bytes, media_type: str) -> Response:
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return Response(
            gzip.compress(content, 6), 200, ICON_HEADERS | {"Content-Encoding": "gzip"}, media_type
        )
    return Response(content, 200, ICON_HEADERS, media_type)


def client_app(bundle: Path = BUNDLE) -> Router:
    """The client's pages and files. Anything else raises `HTTPException(404)` for the parent to answer."""

    def page(request: Request) -> Response:
        if not (bundle / "index.html").is_file():
            return PlainTextResponse("The browser client is not built. Run scripts/setup.", 503)
        return FileResponse(bundle / "index.html", headers=PAGE_HEADERS)

    def asset(request: Request) -> Response:
        # Looked up among the files that exist, so no name can lead out of the folder.
        files = {path.name: path for path in bundle.glob("assets/*")}
        name = request.path_params["name"]
        if name not in files:
            raise HTTPException(404)
        media_type = MEDIA_TYPES.get(files[name].suffix)
        if f"{name}.gz" in files and "gzip" in request.headers.get("Accept-Encoding", ""):
            headers = ASSET_HEADERS | {"Content-Encoding": "gzip"}
            return FileResponse(files[f"{name}.gz"], headers=headers, media_type=media_type)
        return FileResponse(files[name], headers=ASSET_HEADERS, media_type=media_type)

    def licences(request: Request) -> Response:
        if not (bundle / "licences.txt").is_file():
            raise HTTPException(404)
        return FileResponse(bundle / "licences.txt")

    def library(request: Request) -> Response:
        if not (bundle / "client.js").is_file():
            raise HTTPException(404)
        headers = {"Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff"}
        return FileResponse(bundle / "client.js", headers=headers, media_type=MEDIA_TYPES[".js"])

    @cache
    def drawings() -> dict[str, str]:
        if not (bundle / "icons.json").is_file():
            raise HTTPException(404)
        return msgspec.json.decode((bundle / "icons.json").read_bytes(), type=dict[str, str])

    def icon(request: Request) -> Response:
        """A name that the set lacks gets a plain box, so that its item is never a blank tile."""
        drawing = drawings().get(request.path_params["name"]) or drawings()[UNKNOWN_ICON]
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 512 512">{drawing}</svg>'
        return _packed(request, svg.encode(), "image/svg+xml")

    def icon_names(request: Request) -> Response:
        return _packed(request, msgspec.json.encode(list(drawings())), "application/json")

    files = [
        Route("/assets/{name}", asset),
        Route("/client.js", library),
        Route("/licences.txt", licences),
        Route("/icons/names.json", icon_names),
        Route("/icons/{name}.svg", icon),
    ]
    return Router([*(Route(path, page) for path in PAGES), *files], redirect_slashes=False)
