/** What the arena's tab needs to know before its page is fetched. */
import type { World } from "../live/world";
import { arenaOf } from "./types";

export const hasArena = (world: World) =>
  world.isGm || arenaOf(world).enabled || world.list("matches").length > 0;

export const openLobbies = (world: World) =>
  world.list("matches").filter(({ status, paused }) => status === "PENDING" && !paused).length;
