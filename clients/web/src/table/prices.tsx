/** What an item costs. Players are sent no catalogue, so they learn a price only from a shop that they see. */
import { Tag } from "lucide-preact";
import { withQuery } from "../api/http";
import type { Character, Item } from "../api/types";
import { useResource } from "../api/use-resource";
import { count, money } from "../format";
import { t } from "../language";
import { shopOf } from "../trade/entrances";
import { companions, type Seat } from "./seat";

const MOST_SHOPS = 5;

export function Prices({ seat, item }: { seat: Seat; item: Item }) {
  const { world } = seat;
  if (!item.item_key) return null;
  const keepers = companions(seat).filter((person) => shopOf(world, person));
  const listed = seat.readOnly
    ? undefined
    : world.list("item_definitions").find(({ item_key }) => item_key === item.item_key);
  return (
    <>
      {listed?.price != null && (
        <Line
          text={t("The catalogue's price is {amount} for {count}.", {
            amount: money(listed.price, world.info.coins),
            count: count(listed.bundle ?? 1),
          })}
        />
      )}
      {keepers.slice(0, MOST_SHOPS).map((keeper) => (
        <AtShop key={keeper.id} seat={seat} item={item} keeper={keeper} />
      ))}
    </>
  );
}

function AtShop({ seat: { world, character }, item, keeper }: { seat: Seat; item: Item; keeper: Character }) {
  const front = useResource(withQuery(`/characters/${keeper.id}/shop`, { actor_id: character.id })).data;
  const coins = (amount: number) => money(amount, world.info.coins);
  const ware = front?.wares.find(
    ({ item_key, collection, quality_level, hidden }) =>
      !hidden &&
      item_key === item.item_key &&
      collection === item.collection &&
      quality_level === item.quality_level,
  );
  const bid = front?.bids.find(({ item_id }) => item_id === item.id);
  return (
    <>
      {ware?.price != null && (
        <Line
          text={
            ware.bundle > 1
              ? t("{name} sells {count} for {amount}.", {
                  name: keeper.name,
                  count: count(ware.bundle),
                  amount: coins(ware.price),
                })
              : t("{name} sells one for {amount}.", { name: keeper.name, amount: coins(ware.price) })
          }
        />
      )}
      {bid && (
        <Line
          text={
            bid.quantity > 1
              ? t("{name} would pay {amount} for your {count}.", {
                  name: keeper.name,
                  amount: coins(bid.price),
                  count: count(bid.quantity),
                })
              : t("{name} would pay {amount} for yours.", { name: keeper.name, amount: coins(bid.price) })
          }
        />
      )}
    </>
  );
}

const Line = ({ text }: { text: string }) => (
  <p class="row">
    <Tag />
    <span class="grow">{text}</span>
  </p>
);
