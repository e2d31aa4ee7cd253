import { ChevronDown, ChevronUp } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { ItemTransferred, PaymentMade, TradeCompleted, WorldEvent } from "../api/types";
import { clock } from "../format";
import { useWorld, useWorldEvent } from "../live/hooks";
import type { World } from "../live/world";
import { stored } from "../stored";
import { Button, Failure, IconButton, toast } from "../ui";
import { useTail } from "../ui/use-tail";
import { announcementsOf } from "./announcements";
import { withHaulsJoined } from "./hauls";
import type { Scene } from "./sentences";
import { FeedLines, lineOf } from "./store";
import "./feed.css";
import { t } from "../language";

const isTall = stored("tall-feed", false);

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

/** What this viewer has seen happen. */
export function Feed() {
  const world = useWorld();
  const [store, setStore] = useState(() => new FeedLines(world));
  useEffect(() => void store.loadEarlier(), [store]);
  const lines = withHaulsJoined(store.lines.value);
  const { props } = useTail();
  useWorldEvent(["*"], (update, before) => {
    // A new snapshot follows a gap in the events.
    if (update.event === "snapshot") return setStore(new FeedLines(world));
    for (const news of announcementsOf(world, update, before)) toast(news);
    const name: Scene["name"] = (list, id) =>
      (world.get(list, id) ?? before[list]?.find((old) => old.id === id))?.name;
    const sentence = lineOf(update, { world, before, name });
    if (!sentence) return;
    store.add(sentence);
    if (deservesToast(world, update)) toast(sentence.text);
  });
  const showEarlier = () => {
    // At the very top a browser does not hold the reader's place as lines arrive above it.
    props.ref.current?.scrollBy(0, 1);
    return store.loadEarlier();
  };
  const [error, isWhole] = [store.error.value, store.cursor.value === null];
  return (
    <section class={isTall.value ? "feed tall" : "feed"} aria-label={t("What happened")}>
      <div class="row">
        <h2 class="eyebrow grow">{t("What happened")}</h2>
        <IconButton
          small
          icon={isTall.value ? ChevronUp : ChevronDown}
          label={isTall.value ? t("Show less") : t("Show more")}
          onClick={() => (isTall.value = !isTall.value)}
        />
      </div>
      <div class="feed-lines" role="log" aria-label={t("Events")} {...props}>
        {error ? <Failure error={error} retry={showEarlier} /> : null}
        {!error && !isWhole && (
          <Button small busy={store.isLoading.value} onClick={showEarlier}>
            {t("Earlier events")}
          </Button>
        )}
        {!lines.length && isWhole && <small>{t("All is quiet. What you see happen is noted here.")}</small>}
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
