/** Picking up coins, and everything at once. */
import { ApiError, api } from "../api/http";
import { WordedError } from "../api/refusals";
import type { Group, Holder, Item, Left } from "../api/types";
import { money, stackName } from "../format";
import { t } from "../language";
import { rootHolder, type Seat } from "../table/seat";
import { toast } from "../ui";

const MOST_NAMED = 5;
/** As many as one command takes. */
const MOST_IDS = 1000;

export const stashesOf = ({ world, character }: Seat): Group[] =>
  world.list("groups").filter(({ stash, character_ids }) => stash && character_ids.includes(character.id));

/** False for what is fixed, and for what is in a stash that only the GM takes from. */
export function mayTake({ world }: Seat, item: Item): boolean {
  const stash = world.get("groups", rootHolder(world, item).id)?.stash;
  return world.isGm || (!item.fixed && stash !== "deposit_only");
}

/** What "Take all" takes. Nobody means it to carry off the chests that stand in a room. */
const lootIn = (seat: Seat, { type, id }: Holder) =>
  seat.world
    .heldBy(type, id)
    .filter((item) => !item.fixed && mayTake(seat, item) && !(type === "place" && item.container));

export const hasLoot = (seat: Seat, holder: Holder) => lootIn(seat, holder).length > 0;

/** Says it plainly when someone else was quicker, where the server only knows no such heap. */
export async function fromHeap<Answer>(command: Promise<Answer>): Promise<Answer> {
  try {
    return await command;
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 404)) throw error;
    throw new WordedError(
      404,
      error.code,
      t("Too late: the coins, or someone who was to get them, are no longer in sight."),
    );
  }
}

export const collect = ({ character }: Seat, heap: Item, amount?: number) =>
  fromHeap(api.post(`/items/${heap.id}/collect`, { amount, actor_id: character.id }));

const WHY_LEFT: Record<Exclude<Left["reason"], "item_fixed">, (things: string) => string> = {
  bag_full: (things) => t("The bag is full. Left behind: {things}.", { things }),
  purse_full: (things) => t("The purse is full. Left behind: {things}.", { things }),
  limit_reached: () => t("That was as much as can be taken at once. Take all again for the rest."),
};

/** Things of one name are counted together, and a long list is cut short. */
function listed(things: { name: string; quantity: number }[]): string[] {
  const totals = new Map<string, number>();
  for (const { name, quantity } of things) totals.set(name, (totals.get(name) ?? 0) + quantity);
  const names = [...totals].map(([name, quantity]) => stackName(name, quantity));
  return names.length > MOST_NAMED + 1
    ? [...names.slice(0, MOST_NAMED), t("{number} other things", { number: names.length - MOST_NAMED })]
    : names;
}

const idsOf = (items: Item[]) => items.slice(0, MOST_IDS).map(({ id }) => id);

/** Empties each holder into the bag and the purse. */
export const takeAll = (seat: Seat, ...holders: Holder[]) =>
  take(
    seat,
    holders.map((from) => ({
      from,
      item_ids: from.type === "place" ? idsOf(lootIn(seat, from)) : undefined,
    })),
  );

/** Puts some things that lie together into the bag. */
export const takeThese = (seat: Seat, items: Item[]) =>
  take(
    seat,
    items.slice(0, 1).map(({ holder: { type, id } }) => ({ from: { type, id }, item_ids: idsOf(items) })),
  );

/** Says afterwards what came and what did not fit. */
async function take({ world, character }: Seat, hauls: { from: Holder; item_ids?: string[] }[]) {
  const answers = [];
  for (const haul of hauls) answers.push(await api.post("/take-all", { ...haul, actor_id: character.id }));
  const sum = answers.reduce((total, answer) => total + answer.money, 0);
  const got = listed(answers.flatMap(({ taken }) => taken));
  if (sum) got.unshift(money(sum, world.info.coins));
  toast(
    got.length
      ? t("{name} took {list}.", { name: character.name, list: got.join(", ") })
      : t("{name} took nothing.", { name: character.name }),
  );
  for (const [reason, say] of Object.entries(WHY_LEFT)) {
    const left = answers.flatMap((answer) => answer.left).filter((one) => one.reason === reason);
    if (left.length) toast(say(listed(left).join(", ")));
  }
}
