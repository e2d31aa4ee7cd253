import { useEffect, useState } from "preact/hooks";
import { api, withQuery } from "../../api/http";
import type { Page_HistoryEntry_ } from "../../api/types";
import { type Resource, useResource } from "../../api/use-resource";
import { useLive } from "../../live/hooks";
import type { Entry } from "./names";

const PAGE_SIZE = 50;
const SEARCHED_FOR_UNDOS = 200;

type Entries = Omit<Page_HistoryEntry_, "items"> & { items: Entry[] };
export type HistoryPath = `/worlds/${string}/history`;

/** Puts the newest page on top of what was read before, unless there is a gap between the two. */
function joined(newest: Entries, known: Entries | undefined): Entries {
  const overlap = known?.items.findIndex(({ seq }) => seq === newest.items.at(-1)?.seq) ?? -1;
  if (!known || overlap < 0) return newest;
  return { items: [...newest.items, ...known.items.slice(overlap + 1)], next_cursor: known.next_cursor };
}

/** History that grows at the top as things happen, and at the bottom on request. `path` must not change. */
export function useTimeline(path: HistoryPath): [Resource<Entries>, () => Promise<void>] {
  const newest = useLive(useResource(withQuery(path, { limit: PAGE_SIZE })), ["*"]) as Resource<Entries>;
  const [known, setKnown] = useState<Entries>();
  useEffect(() => setKnown((known) => (newest.data ? joined(newest.data, known) : known)), [newest.data]);
  const readEarlier = async () => {
    const cursor = known?.next_cursor;
    const { items, next_cursor } = (await api.get(withQuery(path, { limit: PAGE_SIZE, cursor }))) as Entries;
    setKnown((now) =>
      now && now.next_cursor === cursor ? { items: [...now.items, ...items], next_cursor } : now,
    );
  };
  return [{ ...newest, data: known }, readEarlier];
}

/** A filter hides the GM's undos and rollbacks, so these are the latest of them. A null `path` asks nothing. */
export function useLatestUndos(path: HistoryPath | null): Entry[] {
  const latest = useLive(useResource(path && withQuery(path, { limit: SEARCHED_FOR_UNDOS })), []);
  const entries = (latest.data as Entries | undefined)?.items ?? [];
  return entries.filter(({ event }) => event === "world.reverted" || event === "world.rolled_back");
}

const NEVER_UNDONE =
  /^(chat|member|invitation|agent|autoplay|turn|webhook|sound)\.|^world\.(locked|unlocked|freeze)$/;

/** Whether a rollback or an undo can take an entry back. */
export const isOfTheGame = ({ event }: Entry) => !NEVER_UNDONE.test(event);

/** The entries that a later rollback or undo took back, unless that was taken back in its turn. */
export function undoneAmong(shown: Entry[], undos: Entry[]): Set<Entry> {
  const bySeq = new Map([...undos, ...shown].map((entry) => [entry.seq, entry]));
  const newestFirst = [...bySeq.values()].sort((one, other) => other.seq - one.seq);
  const undone = new Set<Entry>();
  const reverted = new Set<number>();
  let standsUpTo = Number.POSITIVE_INFINITY;
  for (const entry of newestFirst) {
    if (entry.seq > standsUpTo || reverted.has(entry.seq)) {
      if (isOfTheGame(entry)) undone.add(entry);
    } else if (entry.event === "world.rolled_back") standsUpTo = entry.data.to_seq;
    else if (entry.event === "world.reverted") for (const seq of entry.data.seqs) reverted.add(seq);
  }
  return undone;
}
