"""What the Python peers share. Each is started as `python -m MODULE PORT EVENT_BYTES`."""

import json
import sys
from datetime import UTC, datetime
from typing import Any

import uvicorn
from starlette.types import ASGIApp

_padding: str | None = None


def compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def event_for(transfer: dict[str, Any], seq: int) -> dict[str, Any]:
    """The event for a transfer, padded to the size of Worldkeep's. An item's id starts with its world's."""
    global _padding
    event = {
        "event": "item.transferred",
        "world_id": transfer["item_id"].partition(".")[0],
        "seq": seq,
        "at": datetime.now(UTC).isoformat(),
        "request_id": transfer["request_id"],
        "data": {"item_id": transfer["item_id"]},
        "changes": _padding or "",
    }
    if _padding is None:
        _padding = event["changes"] = "x" * (int(sys.argv[2]) - len(compact(event)))
    return event


def serve(app: ASGIApp) -> None:
    """Serve on the stack that Worldkeep uses: uvicorn with uvloop, httptools and websockets."""
    uvicorn.run(
        app,
        host="127.0.0.1",
        port=int(sys.argv[1]),
        ws="websockets-sansio",
        ws_per_message_deflate=False,
        access_log=False,
        log_level="warning",
    )
