/** What waits for the GM's word: sprung traps, forced locks, and purchases that need approval. */

import { Gavel, Play, Snowflake, Store } from "lucide-preact";
import { api } from "../../api/http";
import type { Lock, Trade } from "../../api/types";
import { money, stackName } from "../../format";
import { rich, t } from "../../language";
import { useWorld } from "../../live/hooks";
import { Button, Panel } from "../../ui";
import { SecretNotes } from "../parts/layout";
import { OfferRuling } from "../shops/entrances";
import { freezes, pendingOffers, rulingsDue } from "./due";

export function Rulings() {
  const world = useWorld();
  if (!rulingsDue(world)) return null;
  return (
    <Panel title={t("Awaiting your ruling")} icon={Gavel} class="rulings">
      <ul class="stack">
        {freezes(world).map((lock) => (
          <Freeze key={lock.target_id} lock={lock} />
        ))}
        {world.list("trades").map((trade) => (
          <Purchase key={trade.id} trade={trade} />
        ))}
        {pendingOffers(world).map((offer) => (
          <OfferRuling key={offer.id} offer={offer} />
        ))}
      </ul>
    </Panel>
  );
}

function Freeze({ lock: { scope, target_id: id, freeze } }: { lock: Lock }) {
  const world = useWorld();
  const list = scope === "world" ? null : (`${scope}s` as const);
  const who = world.get("characters", freeze?.character_id)?.name ?? t("Someone");
  const chest = world.get("items", freeze?.item_id);
  const thing = chest?.name ?? t("something");
  const isForced = freeze?.cause === "forced";
  const resume = () => api.post(`${world.path}/unlock`, { scope: list ? { [list]: [id] } : { world: true } });
  const giveWay = async () => {
    await api.patch(`/items/${chest?.id}`, { container: { locked: false, is_open: true } });
    await resume();
  };
  return (
    <li class="ruling freeze">
      <Snowflake />
      <div class="grow stack">
        <p>
          <strong>
            {isForced
              ? t("{person} is trying to force {thing}.", { person: who, thing })
              : t("{name} sprang the trap on {name2}.", { name: who, name2: thing })}
          </strong>{" "}
          {list
            ? t("{name} is frozen until you decide.", { name: world.get(list, id)?.name })
            : t("The whole world is frozen until you decide.")}
          {isForced &&
            chest?.container &&
            chest.container.freeze_on_open !== "none" &&
            ` ${t("It is also trapped.")}`}
        </p>
        <SecretNotes notes={chest?.gm_notes} />
      </div>
      <div class="row wrap">
        {isForced && chest && <Button onClick={giveWay}>{t("The lock breaks")}</Button>}
        <Button kind={isForced ? "plain" : "primary"} icon={isForced ? undefined : Play} onClick={resume}>
          {isForced ? t("It holds") : t("Resume play")}
        </Button>
      </div>
    </li>
  );
}

function Purchase({ trade }: { trade: Trade }) {
  const decide = (verdict: "approve" | "reject") =>
    api.post(`/marketplace/trades/${trade.id}/${verdict}`, {});
  return (
    <li class="ruling">
      <Store />
      <p class="grow">
        {rich("{buyer} wants to buy {thing} from {seller} for {amount}.", {
          buyer: <strong>{trade.buyer_name}</strong>,
          thing: <strong>{stackName(trade.item_name, trade.quantity)}</strong>,
          seller: trade.seller_name,
          amount: money(trade.price, useWorld().info.coins),
        })}
      </p>
      <div class="row">
        <Button onClick={() => decide("reject")}>{t("Reject")}</Button>
        <Button kind="primary" onClick={() => decide("approve")}>
          {t("Approve")}
        </Button>
      </div>
    </li>
  );
}
