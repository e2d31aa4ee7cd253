/** Making an offer, and the window in which both parties watch it. Nothing is sent until a button says so. */
import { Check, Handshake } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { api } from "../api/http";
import type { Character, Item, OfferedItemView, OfferSideView, OfferView, Portion } from "../api/types";
import { useResource } from "../api/use-resource";
import { count, money, stackName } from "../format";
import { t } from "../language";
import { useWorld } from "../live/hooks";
import type { World } from "../live/world";
import { ItemAvatar } from "../table/item-look";
import { inWords } from "../table/metadata";
import { carried, type Seat } from "../table/seat";
import { Attributes, Badge, Button, Empty, Form, Loaded, MoneyField, openDialog, useFieldValue } from "../ui";
import { CloseDialog } from "../ui/dialog";
import { type Counts, Stepper } from "./stepper";
import { givesNothing, lapseInWords, wayOut } from "./words";

/** After the terms change, so that a press meant for the old ones cannot accept the new. */
const READING_MS = 1200;

interface Terms {
  items: Portion[];
  money: number | null;
  ask_money?: number | null;
}

export function openNewOffer(seat: Seat, other: Character) {
  const { world, character } = seat;
  const send = async ({ items, money, ask_money }: Terms) => {
    const offer = await api.post(`${world.path}/offers`, {
      to_character_id: other.id,
      actor_id: character.id,
      items,
      money: money ?? 0,
      ask_money: ask_money ?? 0,
      // Without a price, accepting now would let the other party take it all as a gift.
      accept: !!ask_money,
    });
    openOffer(world, offer, character.id);
  };
  openDialog(t("Make {name} an offer", { name: other.name }), () => (
    <Form submit={t("Make the offer")} onSubmit={send}>
      <GoodsField seat={seat} />
      <MoneyField name="money" label={t("Money you give")} />
      <MoneyField
        name="ask_money"
        label={t("Money you ask")}
        hint={t(
          "With a price, {name} can accept at once. Without one, nothing moves until you both accept.",
          { name: other.name },
        )}
      />
    </Form>
  ));
}

export function openOffer(world: World, offer: OfferView, characterId: string) {
  const other = offer.sides.find(({ character_id }) => character_id !== characterId);
  const window = (close: () => void) => (
    <OfferWindow world={world} first={offer} characterId={characterId} close={close} />
  );
  openDialog(t("Trading with {name}", { name: other?.name }), window, { wide: true });
}

function OfferWindow(props: { world: World; first: OfferView; characterId: string; close: () => void }) {
  const { world, first, characterId: actor_id, close } = props;
  const live = world.get("offers", first.id);
  const [isEditing, setEditing] = useState(false);
  const [readRevision, setRead] = useState(first.revision);
  useEffect(() => {
    const timer = setTimeout(() => live && setRead(live.revision), READING_MS);
    return () => clearTimeout(timer);
  }, [live?.revision]);
  const own = live?.sides.find(({ character_id }) => character_id === actor_id);
  const other = live?.sides.find((side) => side !== own);
  const character = world.get("characters", actor_id);
  if (!live || !own || !other || !character) return <Outcome offerId={first.id} close={close} />;
  const propose = ({ items, money }: Terms) =>
    api.put(`/offers/${live.id}/side`, { items, money: money ?? 0, accept: false, actor_id });
  const accept = () => api.post(`/offers/${live.id}/accept`, { revision: live.revision, actor_id });
  const isOpen = live.status === "open";
  const isGiving = givesNothing(other) && !givesNothing(own);
  return (
    <div class="stack">
      <div class="offer-sides">
        <Side title={t("{name} gives", { name: other.name })} side={other} />
        {isEditing && isOpen ? (
          <section class="offer-side" aria-label={t("You give")}>
            <h3 class="eyebrow">{t("You give")}</h3>
            <CloseDialog.Provider value={() => setEditing(false)}>
              <Form submit={t("Propose this")} onSubmit={propose}>
                <GoodsField seat={{ world, character }} initial={own.items} />
                <MoneyField
                  name="money"
                  label={t("Money")}
                  initial={own.money || null}
                  hint={t("Nothing moves until you both accept.")}
                />
              </Form>
            </CloseDialog.Provider>
          </section>
        ) : (
          <Side title={t("You give")} side={own} />
        )}
      </div>
      {!(isEditing && isOpen) && (
        <div class="form-actions">
          <p class="grow muted offer-status" role="status">
            {!isOpen
              ? t("Waiting for the GM.")
              : own.accepted
                ? t("Waiting for {name}.", { name: other.name })
                : other.accepted
                  ? t("It is your turn.")
                  : t("Nothing moves until you both accept.")}
          </p>
          <Button onClick={() => api.post(`/offers/${live.id}/decline`, { actor_id })}>
            {wayOut(own, other.accepted)}
          </Button>
          {isOpen && <Button onClick={() => setEditing(true)}>{t("Change my side")}</Button>}
          {!own.accepted && (
            <Button
              kind={isGiving ? "plain" : "primary"}
              disabled={readRevision !== live.revision}
              onClick={accept}
            >
              {isGiving ? t("Give for nothing") : t("Accept")}
            </Button>
          )}
        </div>
      )}
    </div>
  );
}

function Outcome({ offerId, close }: { offerId: string; close: () => void }) {
  const world = useWorld();
  const ended = useResource(`/offers/${offerId}`);
  const titles = {
    open: t("The offer is on its way"),
    pending: t("The offer waits for the GM"),
    completed: t("The trade is done"),
    declined: t("The trade was called off"),
    rejected: t("The GM said no"),
    cancelled: t("The offer has ended"),
  };
  return (
    <Loaded resource={ended}>
      {(offer) => (
        <Empty
          icon={Handshake}
          title={titles[offer.status]}
          action={<Button onClick={close}>{t("Done")}</Button>}
        >
          {offer.status === "cancelled" && lapseInWords(offer, { world })}
        </Empty>
      )}
    </Loaded>
  );
}

function Side({ title, side }: { title: string; side: OfferSideView }) {
  const { coins } = useWorld().info;
  return (
    <section class="offer-side" aria-label={title}>
      <div class="row">
        <h3 class="eyebrow grow">{title}</h3>
        {side.accepted && (
          <Badge tone="good" icon={Check}>
            {t("Accepted")}
          </Badge>
        )}
      </div>
      <Offered items={side.items} />
      {side.money > 0 && (
        <p class="list-row">
          <ItemAvatar item={{ name: "gold", money: side.money }} />
          <strong>{money(side.money, coins)}</strong>
        </p>
      )}
      {givesNothing(side) && <p class="muted">{t("Nothing.")}</p>}
    </section>
  );
}

function Offered({ items }: { items: OfferedItemView[] }) {
  const { coins } = useWorld().info;
  if (!items.length) return null;
  return (
    <ul class="offered">
      {items.map((item) => (
        <li key={item.item_id}>
          <div class="list-row">
            <ItemAvatar item={{ ...item, type: item.type ?? "" }} />
            <div class="grow">
              <strong>{item.money ? money(item.money, coins) : stackName(item.name, item.quantity)}</strong>
              {item.is_closed && <small>{t("It is closed. You cannot tell what it holds.")}</small>}
              {item.description && <small class="prose">{item.description}</small>}
              <Attributes values={inWords(item.metadata)} />
            </div>
          </div>
          <Offered items={item.contents ?? []} />
          {!!item.more_contents && (
            <p class="muted">{t("And {count} more.", { count: count(item.more_contents) })}</p>
          )}
        </li>
      ))}
    </ul>
  );
}

/** Gives `items`: how many of each carried thing. What is in a chosen container goes with it. */
function GoodsField({ seat, initial = [] }: { seat: Seat; initial?: OfferedItemView[] }) {
  const start = Object.fromEntries(initial.map(({ item_id, quantity }) => [item_id, quantity]));
  const choices = (counts: Counts, items = carried(seat)): Item[] =>
    items.flatMap((item) => [
      ...(item.fixed || item.money ? [] : [item]),
      ...(counts[item.id] || !item.container?.is_open
        ? []
        : choices(counts, seat.world.heldBy("item", item.id))),
    ]);
  const [counts, setCounts] = useFieldValue<Counts>("items", start, (chosen) =>
    choices(chosen).flatMap(({ id }) => (chosen[id] ? [{ item_id: id, quantity: chosen[id] }] : [])),
  );
  const items = choices(counts);
  if (!items.length) return <p class="muted">{t("You carry nothing to offer.")}</p>;
  return (
    <ul class="wares" aria-label={t("Your things")}>
      {items.map((item) => (
        <li key={item.id} class="list-row">
          <ItemAvatar item={item} />
          <strong class="grow truncate">{stackName(item.name, item.quantity)}</strong>
          <Stepper
            name={item.name}
            value={counts[item.id] ?? 0}
            most={item.quantity}
            first={item.quantity}
            start={[t("Offer"), t("Offer {name}", { name: item.name })]}
            onChange={(value) => setCounts({ ...counts, [item.id]: value })}
          />
        </li>
      ))}
    </ul>
  );
}
