/** History speaks of things that may be gone, so names come from the entries first, then from the world. */
import type { Attributes, ChangeRecord, EventName, Events, HistoryEntry, Holder } from "../../api/types";
import { t } from "../../language";
import type { World } from "../../live/world";
import type { NameOf } from "../items/holders";

/** An entity as it is stored, which the API does not describe. These are the fields that history reads by name. */
export interface Version extends Attributes {
  name?: string;
  display_name?: string;
  sheet_id?: string;
  holder?: Holder;
  quantity?: number;
  item?: { name?: string };
  item_name?: string;
  operation_id?: string;
  code?: string;
  character_ids?: string[];
  container?: Attributes | null;
  settings?: Attributes;
  attributes?: Attributes;
  metadata?: Attributes;
}

export type Change = Omit<ChangeRecord, "before" | "after"> & Record<"before" | "after", Version | null>;

/** The API leaves an entry's `data` open. It is the event's own, and GMs see all of it. */
export type Entry = Omit<HistoryEntry, "event" | "data" | "changes"> & { changes: Change[] } & {
    [Name in EventName]: { event: Name; data: Events[Name] };
  }[EventName];

const LISTS = ["places", "characters", "items", "groups", "sheets", "loot_tables"] as const;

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
    return (
      version?.name ?? version?.display_name ?? nameNow(world, id) ?? fallback?.(id) ?? t("something gone")
    );
  };
  return name;
}
