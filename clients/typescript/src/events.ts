/** What a stream sends, as unions that the `event` field tells apart. */
import type { EventEnvelope, Events, Snapshot, StreamMessages, Withheld } from "./schema.js";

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

/** What a live world tells its listeners: an event, a whole new snapshot, or that it is up to date. */
export type WorldMessage = WorldEvent | StreamMessages["snapshot" | "synced"];

type SubjectOf<Name> = Name extends `${infer Subject}.${string}` ? Subject : never;

/** A message's name, all the events of a subject, or all messages. */
export type MessagePattern = WorldMessage["event"] | `${SubjectOf<EventName>}.*` | "*";

export type MessageMatching<Pattern> = Extract<
  WorldMessage,
  { event: Pattern extends `${infer Start}*` ? `${Start}${string}` : Pattern }
>;

export const matches = (pattern: string, name: string): boolean =>
  pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : name === pattern;

/** An event's `data` is empty for a viewer who may know only its changes. */
export const isShown = <Data extends object>(data: Data | Withheld): data is Data =>
  Object.keys(data).length > 0;
