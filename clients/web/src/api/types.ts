/** What the server sends. Optional fields are those that only some viewers get. */

export type Attributes = Record<string, unknown>;
export type Role = "gm" | "player";
export type Hand = "left" | "right";

export interface Page<T> {
  items: T[];
  next_cursor: string | null;
}

export interface User {
  id: string;
  email: string | null;
  display_name: string;
  avatar_url: string | null;
}

export interface AuthOptions {
  providers: { name: string; label: string }[];
  registration: "open" | "invitation";
}

export interface Lock {
  scope: "world" | "place" | "group" | "character";
  target_id: string | null;
  reason: string | null;
  freeze: { cause: "trap" | "forced"; item_id: string | null; character_id: string | null } | null;
}

export interface WorldInfo {
  id: string;
  name: string;
  current_date: string | null;
  lock_state: "none" | "partial" | "full";
  locks: Lock[];
  owner_user_id: string;
  coins: Record<string, number>;
  language: string;
  trades_need_approval: boolean;
  created_at: string;
}

export interface Member {
  id: string;
  user_id: string;
  display_name: string;
  role: Role;
  online?: boolean;
}

export interface Place {
  id: string;
  name: string;
  description: string | null;
  attributes: Attributes;
  avatar_url: string | null;
  created_at: string;
  hidden?: boolean;
  gm_notes?: string | null;
}

export interface Group {
  id: string;
  name: string;
  character_ids: string[];
}

export interface Sheet {
  id: string;
  name: string;
  is_template: boolean;
  attributes: Attributes;
  capacities: Attributes[];
  vision: number;
  bag_slots: number;
  purse: number;
  stamps: number;
  avatar_url: string | null;
  template_source_id?: string | null;
  gm_notes?: string | null;
}

export interface Character {
  id: string;
  name: string;
  type: "PC" | "NPC";
  avatar_url: string | null;
  user_id: string | null;
  current_place_id: string | null;
  sheet_id?: string;
}

export interface Holder {
  type: "world" | "place" | "item" | "character_hand" | "character_outfit" | "character_bag" | "escrow";
  id?: string;
  hand?: Hand | null;
  slot?: number | string | null;
  section?: string | null;
}

export interface Container {
  is_open: boolean;
  locked: boolean;
  capacity: number | null;
  key_item_id?: string | null;
  freeze_on_open?: "none" | "place" | "world";
}

export interface Item {
  id: string;
  name: string;
  type: string;
  holder: Holder;
  description: string | null;
  metadata: Attributes;
  capacities: Attributes[];
  visibility: number;
  avatar_url: string | null;
  fixed: boolean;
  container: Container | null;
  quantity: number;
  item_key: string | null;
  collection: string | null;
  quality_level: string | null;
  created_at: string;
  gm_notes?: string | null;
}

export interface Chat {
  id: string;
  kind: "world" | "place" | "dm";
  place_id: string | null;
  participants: string[];
  participant_names: string[];
  former_participant_names: string[];
  created_at: string;
}

/** The snapshot's lists, by name. A subject adds its own with `declare module "…/api/types"`. */
export interface Entities {
  members: Member;
  places: Place;
  groups: Group;
  sheets: Sheet;
  characters: Character;
  items: Item;
  chats: Chat;
}

export type ListName = keyof Entities;
export type Lists = { [Name in ListName]?: Entities[Name][] };
export type Snapshot = Lists & { seq: number; world: WorldInfo };

export interface Changes {
  world?: WorldInfo;
  upsert?: Lists;
  remove?: { [Name in ListName]?: string[] };
}

// biome-ignore lint/suspicious/noExplicitAny: each event has its own fields; a listener may name their type.
export type EventData = Record<string, any>;

export interface WorldEvent<Data = EventData> {
  event: string;
  seq: number;
  at: string;
  data: Data;
  changes?: Changes;
}
