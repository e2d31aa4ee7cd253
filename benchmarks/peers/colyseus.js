// Colyseus: a room for each world, patched 20 times a second as by default.
// A patch merges changes to one field, so events go in a list that each patch carries and then empties.
import { defineRoom, defineServer, Room } from "@colyseus/core";
import { Encoder, schema, t } from "@colyseus/schema";
import { WebSocketTransport } from "@colyseus/ws-transport";
import express from "express";
import { BACKLOG, eventFor, HOST, PORT } from "./relay.js";

Encoder.BUFFER_SIZE = 4 * 1024 * 1024;
const TableState = schema({ events: t.array("string") }, "TableState");
const tables = new Map();

class Table extends Room {
  state = new TableState();

  onCreate({ world_id }) {
    tables.set(world_id, this);
  }

  broadcastPatch() {
    const changed = super.broadcastPatch();
    if (this.state.events.length > 0) this.state.events.clear();
    return changed;
  }
}

function relay(request, response) {
  const event = eventFor(request.body);
  tables.get(event.world_id).state.events.push(JSON.stringify(event));
  response.json({ seq: event.seq });
}

await defineServer({
  greet: false,
  transport: new WebSocketTransport({ pingInterval: 20_000 }),
  rooms: { table: defineRoom(Table).filterBy(["world_id"]) },
  express: (app) => app.disable("etag").post("/api/v1/transfers", express.json(), relay),
}).listen(PORT, HOST, BACKLOG);
