import { ChevronDown, ChevronUp, type LucideIcon } from "lucide-preact";
import { useState } from "preact/hooks";
import type { ItemTransferred, PaymentMade, TradeCompleted, WorldEvent } from "../api/types";
import { clock } from "../format";
import { useWorld, useWorldEvent } from "../live/hooks";
import type { World } from "../live/world";
import { stored } from "../stored";
import { IconButton, toast } from "../ui";
import { useTail } from "../ui/use-tail";
import { type Scene, sentenceOf } from "./sentences";
import "./feed.css";

const LINES_KEPT = 200;
const isTall = stored("tall-feed", false);

interface Line {
  seq: number;
  at: string;
  icon: LucideIcon;
  text: string;
}

/** A rollback, the viewer's own trade, or a gift to one of their characters. */
function deservesToast(world: World, { event, data }: WorldEvent): boolean {
  const {
    to,
    to_character_id,
    actor_id,
    role,
  }: Partial<ItemTransferred & PaymentMade & Pick<TradeCompleted, "role">> = data as object;
  const isMine = (id?: string | null) => world.myCharacters.some((character) => character.id === id);
  const isGift = isMine(to?.id ?? to_character_id) && !isMine(actor_id) && !world.isGm;
  if (event === "money.shared" && "character_ids" in data) return data.character_ids.some(isMine);
  if (event === "item.identified") return !world.isGm;
  return isGift || event === "world.rolled_back" || role === "buyer" || role === "seller";
}

/** What this viewer has seen happen since they opened the world. */
export function Feed() {
  const world = useWorld();
  const [lines, setLines] = useState<Line[]>([]);
  const { props } = useTail();
  useWorldEvent(["*"], (update, before) => {
    if (update.event === "snapshot") return;
    const name: Scene["name"] = (list, id) =>
      (world.get(list, id) ?? before[list]?.find((old) => old.id === id))?.name;
    const sentence = sentenceOf(update, { world, before, name });
    if (!sentence) return;
    setLines((earlier) => [
      ...earlier.slice(1 - LINES_KEPT),
      { seq: update.seq, at: update.at, ...sentence },
    ]);
    if (deservesToast(world, update)) toast(sentence.text);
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
