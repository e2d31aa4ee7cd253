import { Weight } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { api } from "../api/http";
import type { Item } from "../api/types";
import { weightInWords } from "../format";
import { t } from "../language";
import { carried, type Seat } from "../table/seat";
import { Badge } from "../ui";

/** So that taking twenty things asks once. */
const SETTLE_MS = 200;

/** What a character carries weighs this much. The server adds it up, as players are sent no catalogue. */
export function Load({ seat }: { seat: Seat }) {
  const { world, character } = seat;
  const withContents = (item: Item): Item[] => [item, ...world.heldBy("item", item.id).flatMap(withContents)];
  const weighed = [...carried(seat), ...world.heldBy("escrow", character.id)]
    .flatMap(withContents)
    .filter((item) => item.item_key || item.weight || item.container?.weightless)
    .map((item) => [item.id, item.quantity, item.weight, item.holder.id, item.container?.weightless].join())
    .sort()
    .join();
  const [weight, setWeight] = useState<number>();
  useEffect(() => {
    if (!weighed) return setWeight(0);
    let wanted = true;
    const ask = () =>
      api.get(`/characters/${character.id}/inventory`).then(
        (inventory) => wanted && setWeight(inventory.weight),
        () => wanted && setWeight(undefined),
      );
    const timer = setTimeout(ask, SETTLE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [character.id, weighed]);
  const limit = world.get("sheets", character.sheet_id)?.carry_limit;
  const inWords = (amount: number) => weightInWords(amount, world.info.weight_unit);
  if (weight === undefined) return null;
  if (limit == null) return weight ? <Badge icon={Weight}>{inWords(weight)}</Badge> : null;
  return weight > limit ? (
    <Badge tone="warning" icon={Weight}>
      {t("Overloaded: {weight} of {weight2}", { weight: inWords(weight), weight2: inWords(limit) })}
    </Badge>
  ) : (
    <Badge icon={Weight}>
      {t("{weight} of {weight2}", { weight: inWords(weight), weight2: inWords(limit) })}
    </Badge>
  );
}
