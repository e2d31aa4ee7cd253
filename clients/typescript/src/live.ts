/** A copy of a world that keeps itself exact. */
import {
  type Entities,
  type ListName,
  type MessageMatching,
  type MessagePattern,
  matches,
  type StreamMessage,
  type WorldMessage,
} from "./events.js";
import { reduce } from "./reducer.js";
import type { Snapshot } from "./schema.js";
import { readEvents, readSocket } from "./streams.js";
import { ApiError, backoffMs, type Transport } from "./transport.js";

/** `gone` is for good: the world was closed here, or the server no longer lets the caller see it. */
export type Status = "connecting" | "live" | "reconnecting" | "gone";

export interface FollowOptions {
  /** Reads Server-Sent Events and not a WebSocket. That is the default where there is none, as in Node 20. */
  sse?: boolean;
  /** The watchdog drops a connection that has brought nothing for this long. 35 seconds by default. */
  silenceMs?: number;
  /** Closes the world when it aborts. */
  signal?: AbortSignal;
}

type Entity = { id: string };
type Stop = () => void;

/** The part of the silence after which the server is asked for a sign of life. */
const PATIENCE = 5 / 7;
const indexes = new WeakMap<Entity[], Map<string, Entity>>();

function indexOf(list: Entity[] = []): Map<string, Entity> {
  const index = indexes.get(list) ?? new Map(list.map((entity) => [entity.id, entity]));
  indexes.set(list, index);
  return index;
}

/** Only the server's own word counts: a proxy may say anything while the server restarts. */
const isFinal = (error: unknown): error is ApiError =>
  error instanceof ApiError && error.code !== "unknown" && [401, 403, 404, 422].includes(error.status);

/** A listener that throws harms neither the copy nor the other listeners. */
function safely(action: () => void): void {
  try {
    action();
  } catch (error) {
    (globalThis.reportError ?? console.error)(error);
  }
}

function subscribe<Listener>(listeners: Set<Listener>, listener: Listener): Stop {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Holds what one caller sees of a world. After any break it resumes, missing and repeating nothing. */
export class LiveWorld {
  status: Status = "connecting";
  /** The refusal that ended it, if one did. */
  error?: ApiError;
  private current?: Snapshot;
  /** Sent back with the cursor, so that a restored server does not resume it onto other events. */
  private history?: string;
  private failures = 0;
  private timer?: ReturnType<typeof setTimeout>;
  private connection?: AbortController;
  private askForSignOfLife?: () => void;
  private readonly lifetime = new AbortController();
  private readonly listeners = new Set<(message: WorldMessage, before?: Snapshot) => void>();
  private readonly statusListeners = new Set<(status: Status) => void>();

  constructor(
    private readonly transport: Transport,
    readonly id: string,
    private readonly options: FollowOptions = {},
  ) {
    const { signal } = this.lifetime;
    options.signal?.addEventListener("abort", () => this.close(), { signal });
    if (typeof document !== "undefined") {
      addEventListener("offline", () => this.retry(), { signal });
      addEventListener("online", () => this.wake(), { signal });
      document.addEventListener("visibilitychange", () => document.hidden || this.wake(), { signal });
    }
    if (options.signal?.aborted) this.close();
    else this.open();
  }

  /** Never changed in place. What an event does not touch keeps its identity. */
  get snapshot(): Snapshot {
    if (!this.current) throw new Error("The world has not arrived yet. Wait for it with `client.follow`.");
    return this.current;
  }

  list<Name extends ListName>(name: Name): Entities[Name][] {
    return (this.snapshot[name] ?? []) as Entities[Name][];
  }

  get<Name extends ListName>(name: Name, id: string): Entities[Name] | undefined {
    return indexOf(this.snapshot[name]).get(id) as Entities[Name] | undefined;
  }

  /** Tells of each message, such as `item.transferred`, `item.*` or `*`, once it is applied. */
  on<Pattern extends MessagePattern>(
    pattern: Pattern,
    listener: (message: MessageMatching<Pattern>, before?: Snapshot) => void,
  ): Stop {
    return subscribe(this.listeners, (message, before) => {
      if (matches(pattern, message.event)) listener(message as MessageMatching<Pattern>, before);
    });
  }

  /** Tells of each entry that comes (no `before`), changes, or goes (no `now`), also by a new snapshot. */
  onChange<Name extends ListName>(
    name: Name,
    listener: (now: Entities[Name] | undefined, before: Entities[Name] | undefined) => void,
  ): Stop {
    return subscribe(this.listeners, (_, before) => {
      if (before?.[name] === this.snapshot[name]) return;
      const [was, is] = [indexOf(before?.[name]), indexOf(this.snapshot[name])];
      for (const id of new Set([...was.keys(), ...is.keys()])) {
        const [now, old] = [is.get(id), was.get(id)] as (Entities[Name] | undefined)[];
        if (now !== old && JSON.stringify(now) !== JSON.stringify(old)) safely(() => listener(now, old));
      }
    });
  }

  onStatus(listener: (status: Status) => void): Stop {
    return subscribe(this.statusListeners, listener);
  }

  /** Resolves once the test holds, which may be at once. Rejects if the world is gone before that. */
  until(test: () => unknown): Promise<void> {
    const stops: Stop[] = [];
    return new Promise<void>((resolve, reject) => {
      const check = () => {
        try {
          if (test()) resolve();
          else if (this.status === "gone") reject(this.error ?? new Error("The world was closed."));
        } catch (error) {
          reject(error);
        }
      };
      stops.push(this.on("*", check), this.onStatus(check));
      check();
    }).finally(() => {
      for (const stop of stops) stop();
    });
  }

  close(): void {
    this.lifetime.abort();
    this.hangUp();
    this.report("gone");
  }

  private async open(): Promise<void> {
    this.hangUp();
    this.connection = new AbortController();
    const { signal } = this.connection;
    this.watch();
    const read = (this.options.sse ?? typeof WebSocket === "undefined") ? readEvents : readSocket;
    const failure = await read({
      transport: this.transport,
      query: { world_id: this.id, since: this.current?.seq, history: this.history },
      isFirst: !this.current && !this.failures,
      signal,
      onBytes: () => this.watch(),
      onMessage: (message) => this.receive(message),
      onOpen: (ask) => {
        this.askForSignOfLife = ask;
      },
    }).catch((error: unknown) => error);
    if (signal.aborted) return;
    if (isFinal(failure)) {
      this.error = failure;
      this.close();
    } else this.retry(failure instanceof ApiError ? failure.retryAfterMs : 0);
  }

  private receive(message: StreamMessage): void {
    if (message.event === "reply" || message.event === "closed") return;
    const before = this.current;
    if (message.event === "snapshot") this.current = message.data;
    else if (message.event === "synced") {
      this.failures = 0;
      this.history = message.history;
      // The cursor moves past events that were meant for others, and so stays young enough to resume.
      this.current = { ...this.snapshot, seq: message.seq };
      this.report("live");
    } else this.current = reduce(this.snapshot, message);
    for (const listener of [...this.listeners]) safely(() => listener(message, before));
  }

  private get silenceMs(): number {
    return this.options.silenceMs ?? 35_000;
  }

  private watch(): void {
    this.after(this.silenceMs * PATIENCE, () => this.probe());
  }

  /** A script cannot see pings, and a phone that slept may hold a dead socket for minutes. */
  private probe(): void {
    this.askForSignOfLife?.();
    this.after(this.silenceMs * (1 - PATIENCE), () => this.retry());
  }

  private wake(): void {
    if (!this.connection) this.after(0, () => this.open());
    else if (this.status === "live" && this.askForSignOfLife) this.probe();
  }

  private retry(atLeastMs = 0): void {
    this.hangUp();
    this.after(atLeastMs + backoffMs(this.failures++), () => this.open());
    if (this.current || this.failures > 2) this.report("reconnecting");
  }

  private report(status: Status): void {
    if (this.status === status) return;
    this.status = status;
    for (const listener of [...this.statusListeners]) safely(() => listener(status));
  }

  private hangUp(): void {
    clearTimeout(this.timer);
    this.connection?.abort();
    this.connection = this.askForSignOfLife = undefined;
  }

  private after(delayMs: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, delayMs);
  }
}
