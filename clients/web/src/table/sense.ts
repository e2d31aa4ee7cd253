/** Which actions suit an item. The rules allow more: these only keep the menus short, and dragging is never limited. */
import type { Item } from "../api/types";
import { lookOf } from "../pictures/icon-choice";

const WORN_CONTAINER =
  /pack|pouch|quiver|bag|satchel|belt|scabbard|sheath|coat|cloak|bandolier|\bsac|bourse|carquois|ceinture/i;
const NEVER_WORN =
  /^(ammunition|munitions|potion|remedy|remède|food|vivres|drink|consumable|tool|outil|mount|monture|furniture|key|weapon|arme$)/i;
const NEVER_USED_UP = /^(weapon|arme|armou?r|armure|clothing|vêtement|mount|monture|furniture|key)\b/i;

/** A kind that is not known may be worn, so that no invented thing is shut out. */
export const suitsWearing = (item: Item) =>
  item.container ? WORN_CONTAINER.test(`${item.name} ${lookOf(item).icon}`) : !NEVER_WORN.test(item.type);

export const suitsUsingUp = (item: Item) => !item.container && !NEVER_USED_UP.test(item.type);
