import { createContext } from "preact";
import { useContext, useLayoutEffect, useRef } from "preact/hooks";
import { matches } from "../../../typescript/src";
import type { MessageMatching, MessagePattern, Snapshot, Update } from "../api/types";
import type { Resource } from "../api/use-resource";
import type { Listener, World } from "./world";

export const WorldContext = createContext<World | null>(null);

export function useWorld(): World {
  const world = useContext(WorldContext);
  if (!world) throw new Error("useWorld is only for components inside a world.");
  return world;
}

/** An event's name, all the events of a subject, or all events. */
export type EventPattern = Exclude<MessagePattern, "synced">;
type Matching<Pattern> = Extract<MessageMatching<Pattern>, Update>;

/** Listens to the events named, such as `["item.*", "world.freeze"]`, or to `["*"]`. */
export function useWorldEvent<Pattern extends EventPattern>(
  names: Pattern[],
  listener: Listener<Matching<Pattern>>,
): void {
  const world = useWorld();
  const latest = useRef({ names, listener });
  latest.current = { names, listener };
  useLayoutEffect(() => {
    return world.listen((event, before) => {
      const isWanted = latest.current.names.some((name) => matches(name, event.event));
      if (isWanted) latest.current.listener(event as Matching<Pattern>, before);
    });
  }, [world]);
}

/**
 * Reloads a resource after the events named, a rollback or a new snapshot. A burst reloads it once.
 * `matters` can pass over an event, given the snapshot as it was before.
 */
export function useLive<T>(
  resource: Resource<T>,
  names: EventPattern[],
  matters?: (before: Snapshot) => boolean,
): Resource<T> {
  const timer = useRef(0);
  useWorldEvent([...names, "snapshot", "world.rolled_back", "world.reverted"], (_, before) => {
    if (matters && !matters(before)) return;
    timer.current ||= setTimeout(() => {
      timer.current = 0;
      resource.reload();
    }, 150);
  });
  return resource;
}
