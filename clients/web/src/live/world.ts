import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Entities, Holder, Item, ListName, Snapshot, Update } from "../api/types";
import { locale } from "../language";

/** Told of each event once it is applied, with the snapshot as it was before. */
export type Listener<Heard = Update> = (event: Heard, before: Snapshot) => void;

const NOTHING: never[] = [];

/** One viewer's picture of a world. A component that reads part of it redraws when that part changes. */
export class World {
  readonly id: string;
  /** The start of this world's API routes. */
  readonly path: `/worlds/${string}`;
  readonly snapshot: Signal<Snapshot>;
  private readonly listeners = new Set<Listener>();
  private readonly sorted = new Map<string, { held: Item[]; inOrder: Item[] }>();
  private readonly derived = new Map<string, ReadonlySignal<unknown>>();

  constructor(
    snapshot: Snapshot,
    readonly userId: string,
  ) {
    this.id = snapshot.world.id;
    this.path = `/worlds/${this.id}`;
    this.snapshot = signal(snapshot);
  }

  get info() {
    return this.derive("world", () => this.snapshot.value.world);
  }

  get isGm() {
    return this.member(this.userId)?.role === "gm";
  }

  get myCharacters() {
    return this.derive("mine", () =>
      this.list("characters").filter(({ user_id }) => user_id === this.userId),
    );
  }

  list<Name extends ListName>(name: Name): Entities[Name][] {
    return this.derive(`list ${name}`, () => (this.snapshot.value[name] ?? NOTHING) as Entities[Name][]);
  }

  get<Name extends ListName>(name: Name, id: string | null | undefined): Entities[Name] | undefined {
    const index = () => new Map(this.list(name).map((entity) => [entity.id, entity]));
    return id ? this.derive(`index ${name}`, index).get(id) : undefined;
  }

  member(userId: string | null | undefined) {
    return this.list("members").find((member) => member.user_id === userId);
  }

  /** The items directly in a holder, by name. The vault needs no id. */
  heldBy(type: Holder["type"], id?: string | null): Item[] {
    const key = (type: string, id?: string | null) => (type === "world" ? type : `${type}:${id}`);
    const index = () => {
      const holders = new Map<string, Item[]>();
      for (const item of this.list("items")) {
        const holder = key(item.holder.type, item.holder.id);
        if (!holders.get(holder)?.push(item)) holders.set(holder, [item]);
      }
      return holders;
    };
    const held = this.derive("holders", index).get(key(type, id)) ?? NOTHING;
    // Sorted on first use, so that an event costs a GM only the holders on their screen.
    const last = this.sorted.get(key(type, id));
    if (last?.held === held) return last.inOrder;
    // Starting from the last order leaves the sort only the newcomers to place.
    const newcomers = new Set(held);
    const staying = last?.inOrder.filter((item) => newcomers.delete(item)) ?? [];
    const inOrder = [...staying, ...newcomers].sort(byName);
    this.sorted.set(key(type, id), { held, inOrder });
    return inOrder;
  }

  charactersIn(placeId: string | null) {
    return this.list("characters").filter((character) => character.current_place_id === placeId);
  }

  /** Returns the function that stops listening. */
  listen(listener: Listener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  nextEvent(): Promise<Update> {
    return new Promise((resolve) => {
      const stop = this.listen((event) => {
        stop();
        resolve(event);
      });
    });
  }

  /** Takes a `snapshot` message or a game event, with the snapshot that it leads to. */
  receive(event: Update, after: Snapshot): void {
    const before = this.snapshot.peek();
    this.snapshot.value = after;
    for (const listener of this.listeners) {
      try {
        listener(event, before);
      } catch (error) {
        reportError(error);
      }
    }
  }

  private derive<T>(key: string, compute: () => T): T {
    if (!this.derived.has(key)) this.derived.set(key, computed(compute));
    return this.derived.get(key)?.value as T;
  }
}

const collator = new Intl.Collator(locale, { numeric: true });

export function byName(a: { id: string; name: string }, b: { id: string; name: string }): number {
  return collator.compare(a.name, b.name) || (a.id < b.id ? -1 : 1);
}
