import { ChevronDown, ChevronUp, type LucideIcon } from "lucide-preact";
import { useState } from "preact/hooks";
import { clock } from "../format";
import { useWorld, useWorldEvent } from "../live/hooks";
import { stored } from "../stored";
import { IconButton, toast } from "../ui";
import { useTail } from "../ui/use-tail";
import { type Scene, tellings } from "./sentences";
import "./feed.css";

const LINES_KEPT = 200;
const isTall = stored("tall-feed", false);

interface Line {
  seq: number;
  at: string;
  icon: LucideIcon;
  text: string;
}

/** What this viewer has seen happen since they opened the world. */
export function Feed() {
  const world = useWorld();
  const [lines, setLines] = useState<Line[]>([]);
  const { props } = useTail();
  useWorldEvent(["*"], ({ event, seq, at, data }, before) => {
    const [icon, tell] = tellings[event] ?? [];
    const name: Scene["name"] = (list, id) =>
      (world.get(list, id) ?? before[list]?.find((old) => old.id === id))?.name;
    const text = tell?.(data, { world, before, name });
    if (!icon || !text) return;
    setLines((earlier) => [...earlier.slice(1 - LINES_KEPT), { seq, at, icon, text }]);
    const isMine = (id: string | undefined) => world.myCharacters.some((character) => character.id === id);
    const isGift = isMine(data.to?.id ?? data.to_character_id) && !isMine(data.actor_id) && !world.isGm;
    if (isGift || event === "world.rolled_back" || data.role === "buyer" || data.role === "seller")
      toast(text);
  });
  return (
    <section class={isTall.value ? "feed tall" : "feed"} aria-label="What happened">
      <div class="row">
        <h2 class="eyebrow grow">What happened</h2>
        <IconButton
          small
          icon={isTall.value ? ChevronUp : ChevronDown}
          label={isTall.value ? "Show less" : "Show more"}
          onClick={() => (isTall.value = !isTall.value)}
        />
      </div>
      <div class="feed-lines" role="log" aria-label="Events" {...props}>
        {!lines.length && <small>All is quiet. What you see happen is noted here.</small>}
        {lines.map((line) => (
          <p key={line.seq}>
            <line.icon />
            <span class="grow">{line.text}</span>
            <time dateTime={line.at}>{clock(line.at)}</time>
          </p>
        ))}
      </div>
    </section>
  );
}
