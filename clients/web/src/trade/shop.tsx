/** A customer's window on a shop. The server works out every price, and the deal is made at the total shown. */
import { CircleAlert, PackageOpen, Store } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError, api, explain, withQuery } from "../api/http";
import type { Character, Item, ShopFront, WareView } from "../api/types";
import { useResource } from "../api/use-resource";
import { count, humanize, money, stackName } from "../format";
import { t } from "../language";
import { useLive } from "../live/hooks";
import { byName } from "../live/world";
import { found } from "../search";
import { ItemAvatar } from "../table/item-look";
import { inWords } from "../table/metadata";
import type { Seat } from "../table/seat";
import { Attributes, Badge, Button, Empty, Loaded, openDialog, SearchBox, Tabs, toast } from "../ui";
import { SEARCH_FROM_ROWS } from "../ui/lists";
import { shopOf } from "./entrances";
import { type Counts, Stepper } from "./stepper";

const QUOTE_AFTER_MS = 120;

export function openShop(seat: Seat, keeper: Character, toSell?: Item) {
  openDialog(t("{name}'s shop", { name: keeper.name }), () => (
    <Shop seat={seat} keeper={keeper} toSell={toSell} />
  ));
}

function Shop({ seat, keeper, toSell }: { seat: Seat; keeper: Character; toSell?: Item }) {
  const { world, character } = seat;
  const path = withQuery(`/characters/${keeper.id}/shop`, { actor_id: character.id });
  const placeOf = ({ id }: Character) => world.get("characters", id)?.current_place_id;
  const isHere = shopOf(world, keeper) && placeOf(keeper) === placeOf(character);
  const front = useLive(useResource(isHere ? path : null), ["*"], (before) =>
    (["shops", "stock", "items"] as const).some((list) => before[list] !== world.list(list)),
  );
  if (!isHere) return <Empty icon={Store} title={t("The shop is no longer here")} />;
  return (
    <Loaded resource={front}>
      {(data) => <Counter seat={seat} front={data} reload={front.reload} toSell={toSell} />}
    </Loaded>
  );
}

function Counter({
  seat,
  front,
  reload,
  toSell,
}: {
  seat: Seat;
  front: ShopFront;
  reload: () => void;
  toSell?: Item;
}) {
  const { world, character } = seat;
  const { coins } = world.info;
  const [tab, setTab] = useState(toSell ? "sell" : "buy");
  const [search, setSearch] = useState("");
  const [buying, setBuying] = useState<Counts>({});
  const [selling, setSelling] = useState<Counts>(toSell ? { [toSell.id]: toSell.quantity } : {});
  // Looking through a player's eyes shows no more than that player would see.
  const wares = front.wares.filter(({ hidden }) => !(hidden && seat.readOnly));
  const bids = front.bids
    .flatMap((bid) => {
      const item = world.get("items", bid.item_id);
      return item ? [{ ...bid, item }] : [];
    })
    .sort((a, b) => byName(a.item, b.item));
  const cart = {
    actor_id: character.id,
    buy: wares
      .map(({ id }) => ({ ware_id: id, quantity: buying[id] ?? 0 }))
      .filter(({ quantity }) => quantity),
    sell: bids
      .map(({ item_id }) => ({ item_id, quantity: selling[item_id] ?? 0 }))
      .filter(({ quantity }) => quantity),
  };
  const isEmpty = !cart.buy.length && !cart.sell.length;
  const path = `/characters/${front.character_id}/shop/deals` as const;
  const purse = world.get("sheets", character.sheet_id)?.purse ?? 0;
  const quote = useQuote(isEmpty ? null : JSON.stringify(cart), [front, purse, world.info], () =>
    api.post(path, { ...cart, dry_run: true }),
  );
  const deal = async () => {
    try {
      await api.post(path, { ...cart, total: quote?.total });
    } finally {
      reload();
    }
    setBuying({});
    setSelling({});
    toast(t("It is a deal."));
  };
  const tabs = [
    { id: "buy", label: t("Buy") },
    { id: "sell", label: t("Sell") },
  ];
  const isLocked = !front.open || !!seat.readOnly;
  const listed = (lines: { name?: string; quantity: number }[]) =>
    lines.map(({ name = "", quantity }) => stackName(name, quantity)).join(", ");
  const bought = listed(
    cart.buy.map((line) => ({ ...line, name: wares.find(({ id }) => id === line.ware_id)?.name })),
  );
  const sold = listed(cart.sell.map((line) => ({ ...line, name: world.get("items", line.item_id)?.name })));
  return (
    <div class="stack counter">
      <div class="row wrap">
        <Tabs label={t("Buy or sell")} tabs={tabs} current={tab} onChange={setTab} />
        <span class="grow" />
        {!front.open && <Badge tone="warning">{t("Closed")}</Badge>}
        {!!front.discount && (
          <Badge tone="good">{t("{discount}% off for you", { discount: front.discount })}</Badge>
        )}
        <span class="muted">{t("You have {amount}", { amount: money(purse, coins) })}</span>
      </div>
      {tab === "buy" && wares.length >= SEARCH_FROM_ROWS && (
        <SearchBox label={t("Search the wares")} value={search} onChange={setSearch} />
      )}
      {tab === "buy" ? (
        <ul class="wares" aria-label={t("Wares")}>
          {found(wares, search, ({ name, category }) => [name, category]).map((ware) => (
            <Ware
              key={ware.id}
              seat={seat}
              ware={ware}
              wanted={buying[ware.id] ?? 0}
              onChange={isLocked ? undefined : (value) => setBuying({ ...buying, [ware.id]: value })}
            />
          ))}
        </ul>
      ) : (
        <ul class="wares" aria-label={t("Your things")}>
          {bids.map(({ item, price, quantity }) => (
            <li key={item.id} class="list-row">
              <ItemAvatar item={item} />
              <span class="grow">
                <strong class="truncate">{stackName(item.name, quantity)}</strong>
                <small>
                  {quantity > 1
                    ? t("Fetches {amount} for all", { amount: money(price, coins) })
                    : t("Fetches {amount}", { amount: money(price, coins) })}
                </small>
              </span>
              {!isLocked && (
                <Stepper
                  name={item.name}
                  value={selling[item.id] ?? 0}
                  most={quantity}
                  first={quantity}
                  start={[t("Sell"), t("Sell {name}", { name: item.name })]}
                  onChange={(value) => setSelling({ ...selling, [item.id]: value })}
                />
              )}
            </li>
          ))}
        </ul>
      )}
      {tab === "buy" && !wares.length && <Empty icon={PackageOpen} title={t("The shelves are bare")} />}
      {tab === "sell" && !bids.length && (
        <Empty icon={PackageOpen} title={t("You carry nothing that this shop buys")} />
      )}
      <div class="form-actions till">
        <div class="grow" role="status" aria-label={t("Cart")}>
          {bought && <small>{t("You buy {bought}.", { bought })}</small>}
          {sold && <small>{t("You sell {sold}.", { sold })}</small>}
          {isEmpty && <small>{t("Your cart is empty.")}</small>}
          {quote?.total !== undefined && (
            <strong>
              {quote.total < 0
                ? t("You receive {amount}", { amount: money(-quote.total, coins) })
                : t("You pay {amount}", { amount: money(quote.total, coins) })}
            </strong>
          )}
          {quote?.refusal && (
            <p class="form-error">
              <CircleAlert />
              <span>{quote.refusal}</span>
            </p>
          )}
        </div>
        <Button kind="primary" disabled={!quote || !!quote.refusal} onClick={deal}>
          {t("Make the deal")}
        </Button>
      </div>
    </div>
  );
}

/** What a dry run says of a cart, asked again when anything in `terms` changes. */
function useQuote(cart: string | null, terms: unknown[], ask: () => Promise<{ total: number }>) {
  const [quote, setQuote] = useState<{ cart: string; total?: number; refusal?: string }>();
  useEffect(() => {
    if (cart === null) return;
    let wanted = true;
    const timer = setTimeout(async () => {
      const answer = await ask().catch((error) => ({
        total: error instanceof ApiError ? (error.details.total as number | undefined) : undefined,
        refusal: explain(error),
      }));
      if (wanted) setQuote({ ...answer, cart });
    }, QUOTE_AFTER_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [cart, ...terms]);
  return quote?.cart === cart ? quote : undefined;
}

function Ware(props: { seat: Seat; ware: WareView; wanted: number; onChange?: (value: number) => void }) {
  const { seat, ware, wanted, onChange } = props;
  const { coins, weight_unit } = seat.world.info;
  const [isOpen, setOpen] = useState(false);
  const { name, price, bundle, quantity: left, contents = [] } = ware;
  const cost =
    price === null
      ? t("Not for sale")
      : bundle > 1
        ? t("{amount} for {count}", { amount: money(price, coins), count: count(bundle) })
        : money(price, coins);
  const notes = [
    left === 0 ? t("Sold out") : left !== null && t("{count} left", { count: count(left) }),
    ...[ware.quality_level, ware.collection].map((code) => code && humanize(code)),
    ware.service && t("A service"),
    ware.hidden && t("Hidden from players"),
  ];
  return (
    <li>
      <div class="list-row">
        <button type="button" class="row grow" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <ItemAvatar item={{ ...ware, type: ware.category ?? "" }} />
          <span class="grow">
            <strong class="truncate">{name}</strong>
            <small>
              <span class="price">{cost}</span>
              {["", ...notes.filter(Boolean)].join(" · ")}
            </small>
          </span>
        </button>
        {onChange && price !== null && (
          <Stepper
            name={name}
            value={wanted}
            most={left}
            first={bundle}
            start={[t("Buy"), t("Buy {name}", { name })]}
            onChange={onChange}
          />
        )}
      </div>
      {isOpen && (
        <div class="stack ware-details">
          <p class="prose">{ware.description ?? t("There is no more to say about it.")}</p>
          {contents.length > 0 && (
            <p>
              {t("It comes with {list}.", {
                list: contents.map((lot) => stackName(lot.name, lot.quantity)).join(", "),
              })}
            </p>
          )}
          {ware.weight !== null && (
            <small>
              {t("One weighs {count} {weight_unit}.", {
                count: count(ware.weight),
                weight_unit: weight_unit ?? "lb",
              })}
            </small>
          )}
          <Attributes values={inWords(ware.metadata)} />
        </div>
      )}
    </li>
  );
}
