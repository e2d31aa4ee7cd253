import type { ActionPayload, Arena, Body, Prize, WinnersPay } from "../api/types";
import type { World } from "../live/world";

export type {
  CellView as Cell,
  FighterView as Fighter,
  Leaderboard,
  MatchView as Match,
  Position,
} from "../api/types";

export type Pay = Required<WinnersPay>;
export type Direction = NonNullable<ActionPayload["direction"]>;
export type Action = Pick<Body<"POST /matches/{match_id}/actions">, "type" | "payload">;

export type ArenaSettings = Required<Omit<Arena, "rewards" | "prizes">> & {
  rewards: Record<keyof NonNullable<Arena["rewards"]>, Pay>;
  prizes: Required<Prize>[];
};

/** The server sends every setting. Its documents call them optional because each has a default. */
export const arenaOf = (world: World) => world.info.arena as ArenaSettings;
