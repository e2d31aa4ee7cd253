// What the Node relays share. Each is started as `node FILE PORT EVENT_BYTES`.
import http from "node:http";

export const HOST = "127.0.0.1";
export const [PORT, EVENT_BYTES] = process.argv.slice(2).map(Number);
export const BACKLOG = 2048;

let seq = 0;
let padding;

/** The event for a transfer, padded to the size of Worldkeep's. An item's id starts with its world's. */
export function eventFor({ item_id, request_id }) {
  const world_id = item_id.slice(0, item_id.indexOf("."));
  const at = new Date().toISOString();
  const event = { event: "item.transferred", world_id, seq: ++seq, at, request_id, data: { item_id }, changes: "" };
  event.changes = padding ??= "x".repeat(Math.max(0, EVENT_BYTES - JSON.stringify(event).length));
  return event;
}

/** An HTTP server without a framework, which calls `relay(transfer, answer)` for each request. */
export function transferServer(relay) {
  return http.createServer((request, response) => {
    const chunks = [];
    request.on("data", (chunk) => chunks.push(chunk));
    request.on("end", () =>
      relay(JSON.parse(Buffer.concat(chunks)), (result) => {
        response.setHeader("content-type", "application/json");
        response.end(JSON.stringify(result));
      }),
    );
  });
}
