import { ApiError, api } from "../api/http";
import { WordedError } from "../api/refusals";
import type { Holder, Item } from "../api/types";
import { t } from "../language";
import { offerAsGift } from "../trade/entrances";
import { toast } from "../ui";
import { carries, type Seat } from "./seat";

/** Says where the item was seen, so that it is refused if someone else moved it first. */
export async function transfer(
  item: Item,
  to: Holder,
  more: { actor_id?: string; quantity?: number; keep_visibility?: boolean } = {},
) {
  const from = { type: item.holder.type, id: item.holder.id };
  try {
    await api.post("/transfers", { item_id: item.id, from, to, ...more });
  } catch (error) {
    // The server does not say what became of something that has left one's sight.
    if (!(error instanceof ApiError && error.status === 404)) throw error;
    throw new WordedError(
      404,
      error.code,
      t("Too late: {name}, or where it was going, is no longer in sight.", { name: item.name }),
    );
  }
}

export function isAlreadyAt({ holder }: Item, to: Holder): boolean {
  const samePosition = (to.hand ?? holder.hand) === holder.hand && (to.slot ?? holder.slot) === holder.slot;
  return holder.type === to.type && holder.id === to.id && samePosition;
}

/** What fills the hand that `to` names or, if it names none and both are full, the right one. */
function inTheWay({ world, character }: Seat, item: Item, to: Holder): Item | undefined {
  const held = world.heldBy("character_hand", character.id).filter(({ id }) => id !== item.id);
  if (!to.hand && held.length < 2) return;
  return held.find(({ holder }) => holder.hand === (to.hand ?? "right"));
}

async function stow({ character }: Seat, item: Item, quantity?: number) {
  await transfer(item, { type: "character_bag", id: character.id }, { actor_id: character.id, quantity });
  toast(t("Your hands are full, so {name} went in the bag.", { name: item.name }));
}

export function freeBagSlot({ world, character }: Seat): number {
  const taken = new Set(world.heldBy("character_bag", character.id).map(({ holder }) => holder.slot));
  let slot = 0;
  while (taken.has(slot)) slot++;
  return slot;
}

/** All or nothing: what is held goes to the bag, and on to the other hand if `item` comes from there. */
function swap(seat: Seat, item: Item, held: Item, quantity?: number) {
  const { id } = seat.character;
  const step = (item_id: string, from: Holder, to: Holder, quantity?: number) => ({
    item_id,
    from: { type: from.type, id: from.id },
    to,
    quantity,
    actor_id: id,
  });
  const hand = ({ holder }: Item): Holder => ({ type: "character_hand", id, hand: holder.hand });
  const changesHands = item.holder.type === "character_hand" && item.holder.id === id && !quantity;
  // In a slot of its own it joins no stack, and so keeps its id for the last step.
  const bag: Holder = { type: "character_bag", id, slot: changesHands ? freeBagSlot(seat) : undefined };
  const transfers = [step(held.id, held.holder, bag), step(item.id, item.holder, hand(held), quantity)];
  if (changesHands) transfers.push(step(held.id, bag, hand(item)));
  return api.post("/transfers/batch", { transfers });
}

/** Picks the command that takes an item, or part of a stack, to a holder. */
export function move(seat: Seat, item: Item, to: Holder, quantity?: number) {
  const { character } = seat;
  const isFromOwnBag = item.holder.type === "character_bag" && item.holder.id === to.id;
  if (isFromOwnBag && to.type === "character_bag") {
    return api.post(`/items/${item.id}/move`, { to_slot: Number(to.slot), quantity });
  }
  const isPutOn = to.type === "character_outfit" && item.holder.type !== "character_outfit";
  // Of five rings one goes on the finger, unless the player says how many.
  const count = quantity ?? (isPutOn ? 1 : undefined);
  // Equipping finds the slot that the catalogue gives the item.
  if (isFromOwnBag && isPutOn && item.item_key) {
    return api.post(`/items/${item.id}/equip`, { quantity: count });
  }
  if (to.type === "character_hand" && to.id === character.id) {
    const blocking = inTheWay(seat, item, to);
    if (blocking && (to.hand || carries(seat, item))) return swap(seat, item, blocking, count);
    if (blocking) return stow(seat, item, count);
  }
  return transfer(item, to, { actor_id: character.id, quantity: count }).catch((error) => {
    // Someone whose hands are full can still accept a gift into their bag.
    const isFull = error instanceof ApiError && error.code === "no_free_hand";
    if (!isFull || !to.id || to.id === character.id || !carries(seat, item)) throw error;
    return offerAsGift(seat, item, to.id, count);
  });
}

export async function openLid({ character }: Seat, item: Item, force = false) {
  const { outcome } = await api.post(`/items/${item.id}/open`, {
    actor_id: character.id,
    force,
  });
  if (outcome === "awaiting_gm")
    toast(t("You try to force {name}. The GM will say what happens.", { name: item.name }));
}

export const closeLid = ({ character }: Seat, item: Item) =>
  api.post(`/items/${item.id}/close`, { actor_id: character.id });

export const travel = ({ character }: Seat, placeId: string) =>
  api.patch(`/characters/${character.id}`, { current_place_id: placeId });
