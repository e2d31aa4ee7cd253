import { Hourglass, PackageOpen, Store, Tag } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../api/http";
import type { Listing } from "../api/types";
import { humanize, money, stackName } from "../format";
import { useWorld } from "../live/hooks";
import { byName } from "../live/world";
import { ItemFacts } from "../table/item-dialogs";
import { ItemAvatar } from "../table/item-look";
import { SwitchCharacter } from "../table/page";
import { carried, playable, type Seat } from "../table/seat";
import { Badge, Button, Empty, Form, openDialog, Panel, SearchList, Tabs } from "../ui";
import { openSellDialog } from "./dialogs";

const ORDERS = {
  Newest: (a: Listing, b: Listing) =>
    Date.parse(b.created_at) - Date.parse(a.created_at) || byName(a.item, b.item),
  Cheapest: (a: Listing, b: Listing) => a.price - b.price || byName(a.item, b.item),
  "By name": (a: Listing, b: Listing) => byName(a.item, b.item),
};
type Order = keyof typeof ORDERS;

export function Stalls({ seat }: { seat?: Seat }) {
  const world = useWorld();
  const [order, setOrder] = useState<Order>("Newest");
  const listings = world.list("listings").toSorted(ORDERS[order]);
  const sell = seat ? (
    <Button
      small
      icon={Tag}
      onClick={() =>
        void openDialog("What will you sell?", (close) => <Belongings seat={seat} onChosen={close} />)
      }
    >
      Sell something
    </Button>
  ) : (
    <SwitchCharacter label="Trade as…" />
  );
  const tabs = (Object.keys(ORDERS) as Order[]).map((id) => ({ id, label: id }));
  const nothing = (
    <Empty icon={Store} title="The stalls are bare">
      What anyone puts up for sale appears here for everyone.
    </Empty>
  );
  return (
    <Panel title="For sale" icon={Store} actions={sell} class="stalls">
      {world.info.trades_need_approval && (
        <small>The GM approves each purchase. Its price is held until then.</small>
      )}
      {listings.length > 2 && <Tabs label="Order" tabs={tabs} current={order} onChange={setOrder} />}
      <SearchList
        label="Listings"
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
            <span class="price">{money(listing.price, world.info.coins)}</span> from {listing.seller_name}
          </small>
        </span>
        {item.quality_level && <Badge>{humanize(item.quality_level)}</Badge>}
      </button>
      {listing.status === "PENDING" ? (
        <Badge tone="warning" icon={Hourglass}>
          Awaits the GM
        </Badge>
      ) : mayTakeBack ? (
        <Button
          small
          label={`Take back ${name}`}
          onClick={() => api.delete(`/marketplace/listings/${listing.id}`)}
        >
          Take back
        </Button>
      ) : (
        seat && (
          <Button small kind="primary" label={`Buy ${name}`} onClick={() => openPurchase(seat, listing)}>
            Buy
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
  openDialog(`Buy ${stackName(item.name, item.quantity)}`, () => (
    <Form submit={`Pay ${money(price, coins)}`} onSubmit={buy}>
      <ItemFacts item={item} />
      <p class="muted">
        Sold by {seller_name}. {character.name} has {money(purse, coins)}.
      </p>
    </Form>
  ));
}

function Belongings({ seat, onChosen }: { seat: Seat; onChosen: () => void }) {
  const nothing = <Empty icon={PackageOpen} title={`${seat.character.name} carries nothing`} />;
  return (
    <SearchList
      label="Belongings"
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
