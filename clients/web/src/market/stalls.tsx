import { Hourglass, PackageOpen, Store, Tag } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../api/http";
import type { Listing } from "../api/types";
import { humanize, money, stackName } from "../format";
import { rich, t } from "../language";
import { useWorld } from "../live/hooks";
import { byName } from "../live/world";
import { ItemFacts } from "../table/item-dialogs";
import { ItemAvatar } from "../table/item-look";
import { SwitchCharacter } from "../table/page";
import { carried, playable, type Seat } from "../table/seat";
import { Badge, Button, Empty, Form, openDialog, Panel, SearchList, Tabs } from "../ui";
import { openSellDialog } from "./dialogs";

const ORDERS = {
  newest: (a: Listing, b: Listing) =>
    Date.parse(b.created_at) - Date.parse(a.created_at) || byName(a.item, b.item),
  cheapest: (a: Listing, b: Listing) => a.price - b.price || byName(a.item, b.item),
  name: (a: Listing, b: Listing) => byName(a.item, b.item),
};
type Order = keyof typeof ORDERS;
const ORDER_LABELS = { newest: t("Newest"), cheapest: t("Cheapest"), name: t("By name") };

export function Stalls({ seat }: { seat?: Seat }) {
  const world = useWorld();
  const [order, setOrder] = useState<Order>("newest");
  const listings = world.list("listings").toSorted(ORDERS[order]);
  const sell = seat ? (
    <Button
      small
      icon={Tag}
      onClick={() =>
        void openDialog(t("What will you sell?"), (close) => <Belongings seat={seat} onChosen={close} />)
      }
    >
      {t("Sell something")}
    </Button>
  ) : (
    <SwitchCharacter label={t("Trade as…")} />
  );
  const tabs = (Object.keys(ORDERS) as Order[]).map((id) => ({ id, label: ORDER_LABELS[id] }));
  const nothing = (
    <Empty icon={Store} title={t("The stalls are bare")}>
      {t("What anyone puts up for sale appears here for everyone.")}
    </Empty>
  );
  return (
    <Panel title={t("For sale")} icon={Store} actions={sell} class="stalls">
      {world.info.trades_need_approval && (
        <small>{t("The GM approves each purchase. Its price is held until then.")}</small>
      )}
      {listings.length > 2 && <Tabs label={t("Order")} tabs={tabs} current={order} onChange={setOrder} />}
      <SearchList
        label={t("Listings")}
        rows={listings}
        rowHeight={60}
        rowKey={({ id }) => id}
        text={({ item, seller_name }) => [item.name, item.type, item.description, seller_name]}
        empty={nothing}
      >
        {(listing) => <Stall listing={listing} seat={seat} />}
      </SearchList>
    </Panel>
  );
}

function Stall({ listing, seat }: { listing: Listing; seat?: Seat }) {
  const world = useWorld();
  const { item } = listing;
  const name = stackName(item.name, item.quantity);
  const mayTakeBack = seat
    ? seat.character.id === listing.seller_id
    : playable(world).some(({ id }) => id === listing.seller_id);
  const lookCloser = () =>
    openDialog(name, () => (
      <div class="stack">
        <ItemFacts item={item} />
      </div>
    ));
  return (
    <div class="row stall">
      <button type="button" class="list-row grow" onClick={lookCloser}>
        <ItemAvatar item={item} />
        <span class="grow">
          <strong class="truncate">{name}</strong>
          <small class="truncate">
            {rich("{price} from {seller}", {
              price: <span class="price">{money(listing.price, world.info.coins)}</span>,
              seller: listing.seller_name,
            })}
          </small>
        </span>
        {item.quality_level && <Badge>{humanize(item.quality_level)}</Badge>}
      </button>
      {listing.status === "PENDING" ? (
        <Badge tone="warning" icon={Hourglass}>
          {t("Awaits the GM")}
        </Badge>
      ) : mayTakeBack ? (
        <Button
          small
          label={t("Take back {name}", { name })}
          onClick={() => api.delete(`/marketplace/listings/${listing.id}`)}
        >
          {t("Take back")}
        </Button>
      ) : (
        seat && (
          <Button
            small
            kind="primary"
            label={t("Buy {name}", { name })}
            onClick={() => openPurchase(seat, listing)}
          >
            {t("Buy")}
          </Button>
        )
      )}
    </div>
  );
}

function openPurchase({ world, character }: Seat, { id, item, price, seller_name }: Listing) {
  const purse = world.get("sheets", character.sheet_id)?.purse ?? 0;
  const { coins } = world.info;
  const buy = () => api.post("/marketplace/trades", { listing_id: id, actor_id: character.id });
  openDialog(t("Buy {thing}", { thing: stackName(item.name, item.quantity) }), () => (
    <Form submit={t("Pay {amount}", { amount: money(price, coins) })} onSubmit={buy}>
      <ItemFacts item={item} />
      <p class="muted">
        {t("Sold by {seller_name}. {name} has {amount}.", {
          seller_name,
          name: character.name,
          amount: money(purse, coins),
        })}
      </p>
    </Form>
  ));
}

function Belongings({ seat, onChosen }: { seat: Seat; onChosen: () => void }) {
  const nothing = (
    <Empty icon={PackageOpen} title={t("{name} carries nothing", { name: seat.character.name })} />
  );
  return (
    <SearchList
      label={t("Belongings")}
      rows={carried(seat)}
      rowKey={({ id }) => id}
      text={({ name }) => name}
      empty={nothing}
    >
      {(item) => (
        <button
          type="button"
          class="list-row"
          onClick={() => {
            onChosen();
            openSellDialog(seat, item);
          }}
        >
          <ItemAvatar item={item} />
          <strong class="truncate">{stackName(item.name, item.quantity)}</strong>
        </button>
      )}
    </SearchList>
  );
}
