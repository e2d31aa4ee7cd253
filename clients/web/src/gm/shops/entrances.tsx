/** The GM's ways to a shop's editor, which is fetched when it is opened, and offers that await a ruling. */
import { Handshake, Store } from "lucide-preact";
import { api } from "../../api/http";
import type { Character, OfferView, Place } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { shopOf } from "../../trade/entrances";
import { termsInWords } from "../../trade/words";
import { Button, type MenuEntry } from "../../ui";

const edit = async (world: World, keeper: Character) =>
  (await import("./editor")).openShopEditor(world, keeper);

export function shopEntries(world: World, character: Character): MenuEntry[] {
  const label = shopOf(world, character) ? t("Edit their shop…") : t("Give them a shop…");
  return character.type === "NPC" ? [{ label, icon: Store, run: () => edit(world, character) }] : [];
}

export function ShopButton({ character }: { character: Character }) {
  const world = useWorld();
  if (!shopOf(world, character)) return null;
  return (
    <Button small icon={Store} onClick={() => edit(world, character)}>
      {t("Their shop")}
    </Button>
  );
}

export function NewShopButton({ place }: { place: Place }) {
  return (
    <Button small icon={Store} onClick={async () => (await import("./editor")).openNewShop(place)}>
      {t("New shop")}
    </Button>
  );
}

export function OfferRuling({ offer }: { offer: OfferView }) {
  const world = useWorld();
  const decide = (verdict: "approve" | "reject") => api.post(`/offers/${offer.id}/${verdict}`, {});
  return (
    <li class="ruling">
      <Handshake />
      <p class="grow">
        <strong>{termsInWords({ sides: offer.sides, actor_id: null }, { world })}</strong>{" "}
        {t("Both have agreed.")}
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
