/** The ways into shops and offers from the table. The windows themselves are fetched when they are opened. */
import { Handshake, Store } from "lucide-preact";
import { api } from "../api/http";
import { type Character, type Item, isShown, type OfferCreated, type OfferView } from "../api/types";
import { useWorld, useWorldEvent } from "../live/hooks";
import type { World } from "../live/world";
import { companions, type Seat } from "../table/seat";
import { Avatar, Button, toast } from "../ui";
import { givesNothing, lapseInWords, OFFER_SENTENCES, termsInWords, wayOut } from "./words";
import "./trade.css";
import { t } from "../language";

export const shopOf = (world: World, { id }: Character) =>
  world.list("shops").find(({ character_id }) => character_id === id);

export const visitShop = async (seat: Seat, keeper: Character, toSell?: Item) =>
  (await import("./shop")).openShop(seat, keeper, toSell);

export const startTrade = async (seat: Seat, other: Character) =>
  (await import("./offer")).openNewOffer(seat, other);

export const showOffer = async (world: World, offer: OfferView, characterId: string) =>
  (await import("./offer")).openOffer(world, offer, characterId);

export async function offerAsGift({ world, character }: Seat, item: Item, toId: string, quantity?: number) {
  const items = [{ item_id: item.id, quantity }];
  await api.post(`${world.path}/offers`, { to_character_id: toId, items, actor_id: character.id });
}

export function ShopSigns({ seat }: { seat: Seat }) {
  const { world } = seat;
  return (
    <>
      {companions(seat).map((keeper) => {
        const shop = shopOf(world, keeper);
        return (
          shop && (
            <div key={shop.id} class={shop.open ? "shop-sign" : "shop-sign closed"}>
              <Avatar name={keeper.name} url={keeper.avatar_url} icon={Store} />
              <strong class="grow">
                {shop.open
                  ? t("{name} keeps a shop here.", { name: keeper.name })
                  : t("{name}'s shop is closed.", { name: keeper.name })}
              </strong>
              <Button
                kind={shop.open ? "primary" : "plain"}
                label={t("Browse {name}'s shop", { name: keeper.name })}
                onClick={() => visitShop(seat, keeper)}
              >
                {t("Browse")}
              </Button>
            </div>
          )
        );
      })}
    </>
  );
}

/** The sides that the viewer answers for: their own characters' and, for a GM, those that nobody plays. */
function ownSides<Side extends { character_id: string }>(world: World, sides: Side[]) {
  return sides.filter(({ character_id }) => {
    const character = world.get("characters", character_id);
    return character && (character.user_id === world.userId || (world.isGm && !character.user_id));
  });
}

/** An offer stays on every page until it ends, so that it cannot be missed. */
export function OfferNotices() {
  const world = useWorld();
  useWorldEvent(["*"], (update, before) => {
    if (update.event === "snapshot" || update.event === "world.rolled_back") return;
    for (const id of update.changes?.remove?.offers ?? []) {
      const offer = before.offers.find((each) => each.id === id);
      if (!offer || !ownSides(world, offer.sides).length) continue;
      if (update.event in OFFER_SENTENCES) {
        const say = OFFER_SENTENCES[update.event as keyof typeof OFFER_SENTENCES];
        if (isShown(update.data)) toast(say(update.data as OfferCreated, { world }));
      } else {
        // Another event ended it, and only the offer itself says why.
        api.get(`/offers/${id}`).then(
          (ended) => ended.status === "cancelled" && toast(lapseInWords(ended, { world })),
          () => toast(t("An offer has ended.")),
        );
      }
    }
  });
  return (
    <>
      {world.list("offers").map((offer) => (
        <OfferNotice key={offer.id} offer={offer} />
      ))}
    </>
  );
}

function OfferNotice({ offer }: { offer: OfferView }) {
  const world = useWorld();
  const own = ownSides(world, offer.sides);
  const side = own.find(({ accepted }) => !accepted) ?? own[0];
  if (!side) return null;
  const actor_id = side.character_id;
  const acceptor_ids = offer.sides.filter(({ accepted }) => accepted).map(({ character_id }) => character_id);
  const awaited = offer.sides.find(({ accepted }) => !accepted);
  // Only what costs nothing is accepted without a look.
  const isGift =
    acceptor_ids.length > 0 && !side.accepted && givesNothing(side) && !offer.sides.every(givesNothing);
  const accept = () => api.post(`/offers/${offer.id}/accept`, { revision: offer.revision, actor_id });
  return (
    <div class="banner invite offer-notice">
      <Handshake />
      <p class="grow">
        <strong>
          {termsInWords({ sides: offer.sides, actor_id: acceptor_ids[0] ?? null, acceptor_ids }, { world })}
        </strong>
        {side.accepted && (
          <small>
            {awaited ? t("Waiting for {name}.", { name: awaited.name }) : t("Waiting for the GM.")}
          </small>
        )}
      </p>
      <div class="row">
        <Button small kind="quiet" onClick={() => api.post(`/offers/${offer.id}/decline`, { actor_id })}>
          {wayOut(side, acceptor_ids.length > 0)}
        </Button>
        <Button
          small
          kind={isGift || side.accepted ? "plain" : "primary"}
          onClick={() => showOffer(world, offer, actor_id)}
        >
          {t("Look")}
        </Button>
        {isGift && (
          <Button small kind="primary" onClick={accept}>
            {t("Accept")}
          </Button>
        )}
      </div>
    </div>
  );
}
