/** History speaks of things that may be gone, so names come from the entries first, then from the world. */
import type { EventData } from "../../api/types";
import type { World } from "../../live/world";
import type { NameOf } from "../items/holders";

export interface Change {
  entity_type: string;
  entity_id: string;
  before: EventData | null;
  after: EventData | null;
}

export interface Entry {
  id: string;
  seq: number;
  at: string;
  event: string;
  data: EventData;
  actor: { type: "user" | "agent" | "system"; name: string };
  ends_command: boolean;
  change_count: number;
  changes: Change[];
}

const LISTS = ["places", "characters", "items", "groups", "sheets"] as const;

export function nameNow(world: World, id: string | null | undefined): string | undefined {
  const named = LISTS.map((list) => world.get(list, id)).find(Boolean);
  return named?.name ?? world.get("item_definitions", id)?.display_name ?? world.member(id)?.display_name;
}

/** `fallback` names what neither the changes nor the world do. */
export function namesIn(world: World, changes: Change[], fallback?: NameOf): NameOf {
  const versions = new Map(changes.map(({ entity_id, before, after }) => [entity_id, after ?? before]));
  const name: NameOf = (id) => {
    const version = versions.get(id ?? "");
    if (version?.sheet_id) return name(version.sheet_id);
    return version?.name ?? version?.display_name ?? nameNow(world, id) ?? fallback?.(id) ?? "something gone";
  };
  return name;
}
