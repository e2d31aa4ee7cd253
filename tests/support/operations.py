"""The server's own table of operations, read from /openapi.json."""

import functools
import re


@functools.cache
def operations(server):
    """{"POST /items/{}/open": the OpenAPI operation, with its path parameters under "names"}."""
    found = {}
    for path, methods in server.http.get("/openapi.json").json()["paths"].items():
        shape = re.sub(r"\{\w+\}", "{}", path.removeprefix("/api/v1"))
        for method, operation in methods.items():
            found[f"{method.upper()} {shape}"] = {**operation, "names": re.findall(r"\{(\w+)\}", path)}
    return found


def as_request(route, ids, body=None):
    """The method, path and body of ("POST /items/{}/open", [item_id], {…})."""
    method, shape = route.split()
    return method, shape.format(*ids), body


def as_socket_command(server, route, ids, body=None):
    """The command and data that say the same over a WebSocket."""
    operation = operations(server)[route]
    return operation["operationId"], {**dict(zip(operation["names"], ids, strict=True)), **(body or {})}
