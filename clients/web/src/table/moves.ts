import { ApiError, api } from "../api/http";
import type { Holder, Item } from "../api/types";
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
    throw new ApiError(
      404,
      error.code,
      `Too late: ${item.name}, or where it was going, is no longer in sight.`,
    );
  }
}

export function isAlreadyAt({ holder }: Item, to: Holder): boolean {
  const samePosition = (to.hand ?? holder.hand) === holder.hand && (to.slot ?? holder.slot) === holder.slot;
  return holder.type === to.type && holder.id === to.id && samePosition;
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
  if (outcome === "awaiting_gm") toast(`You try to force ${item.name}. The GM will say what happens.`);
}

export const closeLid = ({ character }: Seat, item: Item) =>
  api.post(`/items/${item.id}/close`, { actor_id: character.id });

export const travel = ({ character }: Seat, placeId: string) =>
  api.patch(`/characters/${character.id}`, { current_place_id: placeId });
