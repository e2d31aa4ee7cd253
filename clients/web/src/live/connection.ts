import { signal } from "@preact/signals";
import { ApiError, api, BASE, backoffMs, withQuery } from "../api/http";
import type { StreamMessage } from "../api/types";
import { World } from "./world";

export type Status = "connecting" | "live" | "reconnecting" | "gone";

const QUIET_MS = 25_000;
const ANSWER_MS = 10_000;

/** Keeps a `World` in step with the server, resuming from its last event after any break. */
export class Connection {
  readonly world = signal<World | null>(null);
  readonly status = signal<Status>("connecting");
  private socket: WebSocket | null = null;
  private timer = 0;
  private failures = 0;
  /** Sent back with the cursor, so that a restored server does not resume it onto other events. */
  private history?: string;
  private readonly lifetime = new AbortController();

  constructor(
    private readonly worldId: string,
    private readonly userId: string,
  ) {
    const { signal } = this.lifetime;
    addEventListener("offline", () => this.retry(), { signal });
    addEventListener("online", () => this.wake(), { signal });
    document.addEventListener("visibilitychange", () => document.hidden || this.wake(), { signal });
    this.open();
  }

  close(): void {
    this.lifetime.abort();
    this.hangUp();
  }

  private open(): void {
    this.hangUp();
    const since = this.world.peek()?.snapshot.peek().seq;
    const address = location.origin.replace(/^http/, "ws") + BASE;
    this.socket = new WebSocket(
      withQuery(`${address}/ws`, { world_id: this.worldId, parts: true, since, history: this.history }),
    );
    this.socket.binaryType = "arraybuffer";
    // A page cannot see a message arrive bit by bit, so it asks for large ones in parts. An empty one ends them.
    const decoder = new TextDecoder();
    let text = "";
    this.socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      this.after(QUIET_MS, () => this.askForSignOfLife());
      if (typeof data === "string") this.receive(JSON.parse(data));
      else if (data.byteLength) text += decoder.decode(data, { stream: true });
      else {
        const whole = text;
        text = "";
        this.receive(JSON.parse(whole));
      }
    };
    this.socket.onclose = () => this.retry();
    this.after(3 * ANSWER_MS, () => this.retry());
  }

  private receive(message: StreamMessage): void {
    const world = this.world.peek();
    if (message.event === "synced") {
      this.failures = 0;
      this.history = message.history;
      this.status.value = "live";
      // The cursor moves past events that were meant for others, and so stays young enough to resume.
      if (world) world.snapshot.value = { ...world.snapshot.peek(), seq: message.seq };
    } else if (message.event === "reply" || message.event === "closed") return;
    else if (world) world.receive(message);
    else if (message.event === "snapshot") this.world.value = new World(message.data, this.userId);
  }

  /** A page cannot see pings, and a phone that slept may hold a dead socket for minutes. */
  private askForSignOfLife(): void {
    this.socket?.send(JSON.stringify({ id: "alive", command: "get_world", data: {} }));
    this.after(ANSWER_MS, () => this.retry());
  }

  private wake(): void {
    if (this.status.peek() === "live") this.askForSignOfLife();
    else if (this.status.peek() === "reconnecting" && !this.socket) this.after(0, () => this.reopen());
  }

  private retry(): void {
    this.hangUp();
    if (this.status.peek() === "gone") return;
    if (this.world.peek() || this.failures > 1) this.status.value = "reconnecting";
    this.after(backoffMs(this.failures++), () => this.reopen());
  }

  /** A browser hides why a socket was refused, so ask over HTTP first. That also refreshes the cookie. */
  private async reopen(): Promise<void> {
    const refusal = await api.probe(`/worlds/${this.worldId}`).then(
      () => null,
      (error: unknown) => error,
    );
    if (this.lifetime.signal.aborted || this.socket) return;
    if (!refusal) this.open();
    else if (refusal instanceof ApiError && refusal.status === 404) this.status.value = "gone";
    else this.retry();
  }

  private hangUp(): void {
    clearTimeout(this.timer);
    if (!this.socket) return;
    this.socket.onclose = this.socket.onmessage = null;
    this.socket.close();
    this.socket = null;
  }

  private after(delayMs: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, delayMs);
  }
}
