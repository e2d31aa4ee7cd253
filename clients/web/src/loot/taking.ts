/** Picking up coins, and everything at once. */
import { ApiError, api } from "../api/http";
import type { Group, Holder, Item, Left } from "../api/types";
import { money, stackName } from "../format";
import { rootHolder, type Seat } from "../table/seat";
import { toast } from "../ui";

export const stashesOf = ({ world, character }: Seat): Group[] =>
  world.list("groups").filter(({ stash, character_ids }) => stash && character_ids.includes(character.id));

/** False for what is fixed, and for what is in a stash that only the GM takes from. */
export function mayTake({ world }: Seat, item: Item): boolean {
  const stash = world.get("groups", rootHolder(world, item).id)?.stash;
  return world.isGm || (!item.fixed && stash !== "deposit_only");
}

export const hasLoot = (seat: Seat, { type, id }: Holder) =>
  seat.world.heldBy(type, id).some((item) => !item.fixed && mayTake(seat, item));

/** Says it plainly when someone else was quicker, where the server only knows no such heap. */
export async function fromHeap<Answer>(command: Promise<Answer>): Promise<Answer> {
  try {
    return await command;
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 404)) throw error;
    throw new ApiError(
      404,
      error.code,
      "Too late: the coins, or someone who was to get them, are no longer in sight.",
    );
  }
}

export const collect = ({ character }: Seat, heap: Item, amount?: number) =>
  fromHeap(api.post(`/items/${heap.id}/collect`, { amount, actor_id: character.id }));

const WHY_LEFT: Record<Exclude<Left["reason"], "item_fixed">, (things: string) => string> = {
  bag_full: (things) => `The bag is full. Left behind: ${things}.`,
  purse_full: (things) => `The purse is full. Left behind: ${things}.`,
  limit_reached: () => "That was as much as can be taken at once. Take all again for the rest.",
};

const MOST_NAMED = 6;

function listed(names: string[]): string {
  return names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ", …" : "");
}

/** Empties each holder into the bag and the purse, then says what came and what did not fit. */
export async function takeAll({ world, character }: Seat, ...holders: Holder[]) {
  const answers = [];
  for (const from of holders) answers.push(await api.post("/take-all", { from, actor_id: character.id }));
  const named = ({ name, quantity }: { name: string; quantity: number }) => stackName(name, quantity);
  const sum = answers.reduce((total, answer) => total + answer.money, 0);
  const got = [
    ...(sum ? [money(sum, world.info.coins)] : []),
    ...answers.flatMap(({ taken }) => taken.map(named)),
  ];
  toast(got.length ? `${character.name} took ${listed(got)}.` : `${character.name} took nothing.`);
  for (const [reason, say] of Object.entries(WHY_LEFT)) {
    const left = answers.flatMap((answer) => answer.left).filter((one) => one.reason === reason);
    if (left.length) toast(say(listed(left.map(named))));
  }
}
