// The two kinds of client: streams that count events, and writers that take and drop items.
import { randomUUID } from "node:crypto";
import { HttpConnection, WebSocketConnection } from "./wire.js";

/** One player's socket. It is a subscriber if it `listens`, and else carries only a writer's commands. */
export class Stream {
  received = 0;
  /** The run in progress, which is told of each event. */
  run = null;

  constructor(dialect, { port, token, table, listens }) {
    Object.assign(this, { dialect, port, token, table, listens });
  }

  /** Resolves when the server says that the stream is up to date. */
  async open(since) {
    this.since = since;
    const synced = new Promise((resolve) => (this.onSynced = resolve));
    this.connection = new WebSocketConnection(this.port, await this.dialect.path(this), this.token, this);
    await synced;
  }

  send(message) {
    this.connection.send(message);
  }

  close() {
    this.connection.close();
  }

  onMessage(buffer, start, end) {
    this.dialect.read(this, buffer, start, end);
  }

  onEvent(buffer, start, end) {
    if (!this.listens) throw new Error("a writer's socket got an event that it had not asked for");
    this.received++;
    this.run?.onDelivery(this, buffer, start, end);
  }

  onClose(code) {
    throw new Error(`the server closed a stream with code ${code}`);
  }
}

/** A player who takes their own item from the floor and drops it again, so that no transfer is refused. */
export class Mover {
  constructor({ token, item_id, character_id, holding }, table) {
    Object.assign(this, { token, itemId: item_id, holding, table });
    const floor = { type: "place", id: table.placeId };
    const hand = { type: "character_hand", id: character_id, hand: "right" };
    const unclosed = (from, to) => JSON.stringify({ item_id, from, to }).slice(0, -1);
    this.take = unclosed(floor, hand);
    this.drop = unclosed(hand, floor);
  }

  nextTransfer() {
    this.holding = !this.holding;
    return `${this.holding ? this.take : this.drop},"request_id":"${randomUUID()}"}`;
  }
}

/** One connection with one transfer in flight, which sends for its movers in turn. */
export class Writer {
  #sent = 0;

  constructor(dialect, port, movers, overSocket) {
    Object.assign(this, { dialect, port, movers, overSocket });
  }

  async open(onAnswer) {
    if (this.overSocket) {
      const [{ token, table }] = this.movers;
      this.link = new Stream(this.dialect, { port: this.port, token, table, listens: false });
      this.link.onAnswer = onAnswer;
      await this.link.open();
    } else {
      this.link = new HttpConnection(this.port, onAnswer);
      await this.link.opened;
    }
  }

  /** Sends the next transfer and returns its mover. */
  send() {
    const mover = this.movers[this.#sent++ % this.movers.length];
    if (this.overSocket) this.link.send(this.dialect.command(this.#sent, mover.nextTransfer()));
    else this.link.post("/api/v1/transfers", mover.token, mover.nextTransfer());
    mover.table.transfers++;
    return mover;
  }

  close() {
    this.link.close();
  }
}
