import { useEffect, useState } from "preact/hooks";
import { ApiError, api, explain } from "../api/http";
import { useWorld } from "../live/hooks";
import type { Intent } from "./tactics";

/** A little over the server's 100 ms. */
const GAP_MS = 120;
/** The fight moved on while the action was on its way, which the board shows better than words. */
const OVERTAKEN = ["too_fast", "blocked", "target_out_of_range", "match_not_active", "eliminated"];

export interface ActionQueue {
  /** With `walk`, the intent is asked again after each move. A new intent replaces one that waits. */
  send: (intent: Intent, walk?: boolean) => void;
  sealing: boolean;
  setSealing: (sealing: boolean) => void;
  refusal: string;
}

/** Sends one action at a time, no faster than the rules allow, however fast keys repeat. */
export function useActions(matchId: string, characterId: string | undefined): ActionQueue {
  const world = useWorld();
  const [refusal, setRefusal] = useState("");
  const [sealing, showSealing] = useState(false);
  const [queue] = useState<{ next?: [Intent, boolean]; busy?: boolean; sealing?: boolean }>({});
  useEffect(() => () => void delete queue.next, []);

  const setSealing = (on: boolean) => {
    queue.sealing = on;
    showSealing(on);
  };
  const perform = async (next: [Intent, boolean]) => {
    const [intent, walk] = next;
    const match = world.get("matches", matchId);
    const me = match?.players.find(({ character_id }) => character_id === characterId);
    const action = match && me?.hp ? intent(match, me) : undefined;
    queue.next = walk && action?.type === "move" ? next : undefined;
    if (!action) return;
    const use_stamp = !!queue.sealing;
    try {
      await api.post(`/matches/${matchId}/actions`, { ...action, actor_id: characterId, use_stamp });
      if (use_stamp) setSealing(false);
      setRefusal("");
    } catch (error) {
      if (queue.next === next) queue.next = undefined;
      const code = error instanceof ApiError ? error.code : "";
      if (code === "insufficient_stamps") setSealing(false);
      if (!OVERTAKEN.includes(code)) setRefusal(explain(error));
    }
    await new Promise((resolve) => setTimeout(resolve, GAP_MS));
  };
  const send = async (intent: Intent, walk = false) => {
    queue.next = [intent, walk];
    if (queue.busy) return;
    queue.busy = true;
    while (queue.next) await perform(queue.next);
    queue.busy = false;
  };
  return { send, sealing, setSealing, refusal };
}
