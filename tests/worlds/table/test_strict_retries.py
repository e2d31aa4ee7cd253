"""With `Idempotency-Mode: strict`, a first try that is stuck cannot act after its retry has heard 404."""

import json

from tests.support.table import in_bag


def test_a_strict_retry_hears_the_same_404(table):
    gem = table.add_item("Gem", visibility=0)
    body = {"item_id": gem["id"], "from": table.floor, "to": in_bag(table.mira)}
    strict = {"Idempotency-Mode": "strict"}
    table.mira.post("/transfers", body | {"request_id": "strict"}, headers=strict, error="not_found")
    table.mira.post("/transfers", body | {"request_id": "lenient"}, error="not_found")
    socket = table.socket(table.mira)
    socket._send_text(
        json.dumps({"id": 1, "command": "transfer", "data": body, "request_id": "socket", "strict": True})
    )
    assert socket.reply(1)["status"] == 404
    table.gm.patch(f"/items/{gem['id']}", {"visibility": 10})
    for request_id in ("strict", "socket"):
        table.mira.post("/transfers", body | {"request_id": request_id}, error="not_found")
    table.mira.post("/transfers", body, headers={"Idempotency-Mode": "strikt"}, error="validation_error")
    table.mira.post("/transfers", body | {"request_id": "lenient"})
