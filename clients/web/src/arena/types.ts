import type { Lot } from "../market/types";

export interface Position {
  x: number;
  y: number;
}

export interface Cell extends Position {
  type: "empty" | "wall" | "resource";
  depleted: boolean;
}

export interface Fighter {
  character_id: string;
  name: string;
  hp: number;
  score: number;
  position: Position;
  shield: number;
  resources: number;
  is_bot: boolean;
}

export interface Pay {
  money: number;
  stamps: number;
}

export interface Match {
  id: string;
  status: "PENDING" | "ACTIVE" | "FINISHED";
  /** Every cell, row by row. */
  grid: { size: number; cells: Cell[] };
  players: Fighter[];
  ends_at: string | null;
  paused: boolean;
  paused_with_ms: number | null;
  winner_ids: string[];
  rewards: (Pay & { character_id: string; prize: Lot | null })[];
  created_at: string;
  finished_at: string | null;
}

export type Direction = "north" | "south" | "east" | "west";

export type Action =
  | { type: "move"; payload: { direction: Direction } }
  | { type: "attack"; payload: { target_id: string } }
  | { type: "defend" | "collect" };

export interface Leaderboard {
  entries: { rank: number; character_id: string; name: string; score: number }[];
  stale: boolean;
}

export interface ArenaSettings {
  enabled: boolean;
  lobby_seconds: number;
  match_seconds: number;
  rewards: { winner: Pay; survivor: Pay };
  /** Empty for players. */
  prizes: { item_key: string; weight: number }[];
}

/** The snapshot holds unfinished matches. */
declare module "../api/types" {
  interface Entities {
    matches: Match;
  }
  interface WorldInfo {
    arena: ArenaSettings;
    public_leaderboard: boolean;
  }
}
