/** News that a player must not miss, though they look at another page or channel. */
import { isShown, type Lock, type Snapshot, type WorldEvent } from "../api/types";
import { chatOf } from "../chat/store";
import { itemTitle } from "../format";
import { t } from "../language";
import type { World } from "../live/world";

const MOST_NAMED = 4;
const REVEALING = ["item.updated", "item.created", "item.transferred", "item.granted", "sheet.updated"];

/** By frozen place or character, the container being forced. A player's lock lacks it; only the event names it. */
const forced = new Map<string, string | null | undefined>();

const lockOn = (locks: Lock[], id: string) => locks.find(({ target_id }) => target_id === id);

function noteForcing(world: World, itemId: string | null | undefined, before: Snapshot): void {
  for (const { target_id, freeze } of world.info.locks)
    if (freeze && !lockOn(before.world.locks, target_id)?.freeze) forced.set(target_id, itemId);
}

/** A forced lock's freeze has ended, and the lid tells how the GM ruled. */
function rulings(world: World, before: Snapshot): string[] {
  return before.world.locks.flatMap(({ target_id, freeze }) => {
    if (freeze?.cause !== "forced" || lockOn(world.info.locks, target_id)) return [];
    const chest = world.get("items", forced.get(target_id));
    forced.delete(target_id);
    if (!chest) return t("The GM has ruled on the lock.");
    return chest.container?.is_open
      ? t("The lock of {name} gives way!", { name: chest.name })
      : t("The lock of {name} holds.", { name: chest.name });
  });
}

/** What the GM brought into sight. A gift has its own sentence, and a character's deed is no discovery. */
function discoveries(world: World, { data, changes }: WorldEvent, before: Snapshot): string[] {
  if ("actor_id" in data && data.actor_id) return [];
  const changed = changes?.upsert?.items ?? [];
  if (!changed.length) return [];
  const known = new Set(before.items.map(({ id }) => id));
  // The contents of a chest that was forced are announced by its lock.
  if (changed.some(({ id, container }) => container && known.has(id))) return [];
  const found = changed.filter(({ id, holder }) => !known.has(id) && !holder.character_id);
  if (found.length > MOST_NAMED) return [t("You notice {count} new things.", { count: found.length })];
  const names = found.map((item) => itemTitle(item, world.info.coins)).join(", ");
  return names ? [t("You notice {names}.", { names })] : [];
}

function newPlaces({ changes }: WorldEvent, before: Snapshot): string[] {
  return (changes?.upsert?.places ?? [])
    .filter(({ id }) => !before.places.some((old) => old.id === id))
    .map(({ name }) => t("You learn of a new place: {name}.", { name }));
}

function overheard(world: World, event: WorldEvent): string[] {
  if (event.event !== "chat.message_posted" || !isShown(event.data)) return [];
  const { chat_id, author_name, author_user_id, content, roll } = event.data;
  const chat = world.get("chats", chat_id);
  const channel = chat?.kind === "world" ? "world" : (chat?.place_id ?? chat_id);
  const isOnScreen =
    chatOf(world).current.value === channel && document.querySelector(".side")?.checkVisibility();
  if (isOnScreen || author_user_id === world.userId) return [];
  if (roll) return [t("{author_name} rolled {total}.", { author_name, total: roll.total })];
  return chat?.kind === "dm" ? [t("{author_name} whispers: {content}", { author_name, content })] : [];
}

export function announcementsOf(world: World, event: WorldEvent, before: Snapshot): string[] {
  if (world.isGm) return overheard(world, event);
  if (event.event === "world.freeze" && isShown(event.data)) noteForcing(world, event.data.item_id, before);
  if (event.event === "world.unlocked") return rulings(world, before);
  if (event.event === "place.updated") return newPlaces(event, before);
  return REVEALING.includes(event.event) ? discoveries(world, event, before) : overheard(world, event);
}
