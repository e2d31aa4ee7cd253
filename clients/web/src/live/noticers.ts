/** Who would notice a hidden item. The rule is the server's, so a GM's page asks it. */
import { useRef } from "preact/hooks";
import { api } from "../api/http";
import type { Holder, HolderNoticers, Noticer } from "../api/types";
import { useFetched } from "../api/use-resource";
import { useLive, useWorld } from "./hooks";

export const PLAIN_SIGHT = 10;
const HOLDERS_PER_REQUEST = 200;
const LISTS_THAT_MATTER = ["items", "characters", "sheets"] as const;

export const notices = ({ least_visibility }: Noticer, visibility: number) =>
  least_visibility !== null && visibility >= least_visibility;

/** Asks about all the holders together, and again as things change. With no holders it asks nothing. */
export function useNoticers(holders: Holder[], { everyPc = false } = {}) {
  const world = useWorld();
  const idOf = (holder: Holder) => holder.id ?? world.id;
  const ids = [...new Set(holders.map(idOf))].sort();
  const ask = async () => {
    const found = new Map<string, HolderNoticers>();
    for (let start = 0; start < ids.length; start += HOLDERS_PER_REQUEST) {
      const body = { holder_ids: ids.slice(start, start + HOLDERS_PER_REQUEST), every_pc: everyPc };
      const answer = await api.post(`${world.path}/noticers`, body);
      for (const each of answer.holders) found.set(each.holder_id, each);
    }
    return found;
  };
  const { data } = useLive(
    useFetched(ids.join() || null, ask),
    ["*"],
    (before) =>
      ids.length > 0 && LISTS_THAT_MATTER.some((name) => before[name] !== world.snapshot.peek()[name]),
  );
  // When a holder joins the list, the other rows keep their lines until the new answer comes.
  const latest = useRef(data);
  latest.current = ids.length ? (data ?? latest.current) : undefined;
  return (holder: Holder) => latest.current?.get(idOf(holder));
}
