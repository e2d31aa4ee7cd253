import type { ListName, WorldEvent } from "./events.js";
import type { Snapshot } from "./schema.js";

/** The snapshot after an event. Lists and objects that it does not touch keep their identity. */
export function reduce(snapshot: Snapshot, { seq, changes = {} }: WorldEvent): Snapshot {
  const { world = snapshot.world, upsert = {}, remove = {} } = changes;
  const next = { ...snapshot, seq, world };
  for (const name of Object.keys({ ...upsert, ...remove }) as ListName[]) {
    const byId = new Map<string, { id: string }>(snapshot[name]?.map((entity) => [entity.id, entity]));
    for (const id of remove[name] ?? []) byId.delete(id);
    for (const entity of upsert[name] ?? []) byId.set(entity.id, entity);
    Object.assign(next, { [name]: [...byId.values()] });
  }
  return next;
}
