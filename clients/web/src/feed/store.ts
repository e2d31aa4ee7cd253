/** The lines of "What happened": read back by the page, and kept current by events. */
import { signal, untracked } from "@preact/signals";
import type { LucideIcon } from "lucide-preact";
import { api, withQuery } from "../api/http";
import type { FeedPage, WorldEvent } from "../api/types";
import { World } from "../live/world";
import { type Haul, haulOf } from "./hauls";
import { type Scene, sentenceOf } from "./sentences";

/** Past this many, the oldest lines go, unless the reader has paged back to them. */
const LINES_KEPT = 200;
const LINES_PER_STEP = 20;
/** A page may be empty, as when much happened elsewhere. One step reads at most this many. */
const PAGES_PER_STEP = 10;

export interface Line {
  seq: number;
  at: string;
  icon: LucideIcon;
  text: string;
  haul?: Haul;
}

export function lineOf(event: WorldEvent, scene: Scene): Line | undefined {
  const sentence = sentenceOf(event, scene);
  return sentence && { seq: event.seq, at: event.at, haul: haulOf(event, scene), ...sentence };
}

/** Holds each event's line once, oldest first. */
export class FeedLines {
  readonly lines = signal<Line[]>([]);
  /** `undefined` to start from the newest event; `null` when there is nothing older. */
  readonly cursor = signal<string | null | undefined>(undefined);
  readonly isLoading = signal(true);
  readonly error = signal<unknown>(null);
  private room = LINES_KEPT;

  constructor(private readonly world: World) {}

  add(line: Line): void {
    const lines = this.lines.peek();
    if (line.seq <= (lines.at(-1)?.seq ?? 0)) return;
    this.lines.value = [...lines.slice(1 - this.room), line];
    // The cursor is now beyond the lines that went.
    if (lines.length >= this.room) this.cursor.value = undefined;
  }

  async loadEarlier(): Promise<void> {
    this.isLoading.value = true;
    this.error.value = null;
    try {
      let found = 0;
      for (let pages = 0; pages < PAGES_PER_STEP && found < LINES_PER_STEP; pages++) {
        const cursor = this.cursor.peek();
        if (cursor === null) break;
        const page = await api.get(withQuery(`${this.world.path}/feed`, { cursor }));
        if (cursor !== this.cursor.peek()) continue;
        const events = page.items as WorldEvent[];
        found += this.merge(
          untracked(() => events.flatMap((each) => this.recalled(each, page.names[each.seq]) ?? [])),
        );
        this.cursor.value = page.next_cursor;
      }
    } catch (error) {
      this.error.value = error;
    }
    this.isLoading.value = false;
  }

  /** Returns how many of the lines were new. */
  private merge(earlier: Line[]): number {
    const known = this.lines.peek();
    const bySeq = new Map([...earlier, ...known].map((line) => [line.seq, line]));
    this.lines.value = [...bySeq.values()].sort((a, b) => a.seq - b.seq);
    this.room = bySeq.size + LINES_KEPT;
    return bySeq.size - known.length;
  }

  /** Things are called what they were called then, and the date and pauses are those of the time. */
  private recalled(event: WorldEvent, names: FeedPage["names"][string] = {}): Line | undefined {
    const now = this.world.snapshot.peek();
    const then = event.changes.world;
    const world = then ? new World({ ...now, world: then }, this.world.userId) : this.world;
    return lineOf(event, { world, before: now, name: (list, id) => names[list]?.[id ?? ""] });
  }
}
