"""`/docs`: Swagger UI, from the files that the swagger-ui-py package installs."""

from importlib.util import find_spec
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, Response
from starlette.routing import Route

from server.api.web import PAGE_HEADERS

PAGE = """\
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Worldkeep API</title>
<link rel="icon" href="/docs/favicon-32x32.png">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<div id="explorer"></div>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/start.js"></script>
</html>
"""
# Given version 3.1, Swagger UI parses the whole document again to open one operation, which freezes the
# page for many seconds. Its reader for 3.0 resolves only that operation, which is enough here.
START = """\
fetch("/openapi.json").then((response) => response.json()).then((api) => SwaggerUIBundle({
  spec: { ...api, openapi: "3.0.3" },
  dom_id: "#explorer",
  deepLinking: true,
  displayOperationId: true,
  defaultModelsExpandDepth: 0,
  filter: true,
  showExtensions: true,
  tagsSorter: "alpha",
  validatorUrl: null,
}));
"""
FILES = {
    "swagger-ui-bundle.js": "text/javascript",
    "swagger-ui.css": "text/css",
    "favicon-32x32.png": "image/png",
    "LICENSE": "text/plain",
}
# Swagger UI sets styles inline and draws its icons from data URLs.
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
HEADERS = PAGE_HEADERS | {"Content-Security-Policy": POLICY}


def explorer_routes() -> list[Route]:
    return [Route("/docs", _page), Route("/docs/", _page), Route("/docs/{name}", _file)]


async def _page(request: Request) -> Response:
    return HTMLResponse(PAGE, headers=HEADERS)


def _file(request: Request) -> Response:
    name = request.path_params["name"]
    if name == "start.js":
        return Response(START, headers=HEADERS, media_type="text/javascript")
    # Found and not imported: only its files are wanted.
    package = find_spec("swagger_ui")
    if name not in FILES or package is None or package.origin is None:
        raise HTTPException(404)
    return FileResponse(
        Path(package.origin).parent / "static" / name, headers=HEADERS, media_type=FILES[name]
    )
