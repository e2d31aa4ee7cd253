/** What a stream sends, as unions that the `event` field tells apart. */
import type { EventEnvelope, Events, Snapshot, StreamMessages, Withheld } from "./schema";

export type EventName = keyof Events;

/** Its `data` is empty for a viewer who may know only the event's changes. */
export type WorldEvent<Name extends EventName = EventName> = {
  [Each in Name]: EventEnvelope & { event: Each; data: Events[Each] | Withheld };
}[Name];

export type StreamMessage = WorldEvent | StreamMessages[keyof StreamMessages];

/** The names of the snapshot's lists, which are also those that an event's changes may touch. */
export type ListName = Exclude<keyof Snapshot, "seq" | "world">;

/** What each of those lists holds. */
export type Entities = { [Name in ListName]: Snapshot[Name][number] };
