/** What the GM's tab needs to know before its page is fetched. */
import type { World } from "../../live/world";

export const freezes = (world: World) => world.info.locks.filter(({ freeze }) => freeze);

export const pendingOffers = (world: World) =>
  world.list("offers").filter(({ status }) => status === "pending");

export const rulingsDue = (world: World) =>
  freezes(world).length + world.list("trades").length + pendingOffers(world).length;
