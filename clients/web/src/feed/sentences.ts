/** Events in plain words. One that has no entry here changes the screen without a line in the feed. */

import {
  Anvil,
  CalendarDays,
  Coins,
  Footprints,
  Gift,
  Hand,
  History,
  Lock,
  LockOpen,
  type LucideIcon,
  Music,
  Package,
  PackageOpen,
  Skull,
  Snowflake,
  Sparkles,
  Stamp,
  Store,
  Swords,
  Trophy,
  UserPlus,
  UserRoundX,
  Utensils,
} from "lucide-preact";
import type {
  CharacterMoved,
  EventName,
  Events,
  Holder,
  ItemOpened,
  ItemsGranted,
  ItemTransferred,
  Lot,
  Snapshot,
  TradeCompleted,
  WorldEvent,
  WorldFrozen,
} from "../api/types";
import { isShown } from "../api/types";
import { finishInWords, gatheringInWords } from "../arena/words";
import { gameDate, money, stackName } from "../format";
import type { World } from "../live/world";
import { TRADE_LINES } from "../trade/feed";

export interface Scene {
  world: World;
  before: Snapshot;
  /** The name of something that was in sight before or after the event. */
  name: (
    list: "characters" | "groups" | "items" | "places",
    id: string | null | undefined,
  ) => string | undefined;
}

type Sentence<Data> = [
  icon: LucideIcon,
  say: (data: Data, scene: Scene) => string | false | null | undefined,
];

const who = ({ name }: Scene, id?: string | null) => name("characters", id) ?? "Someone";
const coins = ({ world }: Scene, amount: number) => money(amount, world.info.coins);

const lots = (all: Pick<Lot, "name" | "quantity">[]) =>
  all.map(({ name, quantity }) => stackName(name, quantity)).join(", ");
const deal = (
  { item_name, quantity, price }: Pick<TradeCompleted, "item_name" | "quantity" | "price">,
  scene: Scene,
) => `${stackName(item_name, quantity)} for ${coins(scene, price)}`;

function transferred(data: ItemTransferred, scene: Scene): string | undefined {
  const { from, to } = data;
  if (!data.name) return;
  const thing = stackName(data.name, data.quantity ?? 1);
  const owner = (holder?: Holder | null) => (holder?.type.startsWith("character_") ? holder.id : undefined);
  const [giver, taker] = [owner(from), owner(to)];
  const holderName = (holder: Holder) =>
    scene.name(holder.type === "item" ? "items" : "places", holder.id) ?? "the vault";
  const stash = scene.name("groups", to?.id ?? "");
  if (stash)
    return data.actor_id
      ? `${who(scene, data.actor_id)} put ${thing} in the stash of ${stash}.`
      : `${thing} is now in the stash of ${stash}.`;
  if (from?.type === "group" && taker && taker === data.actor_id)
    return `${who(scene, taker)} took ${thing} from the stash.`;
  if (giver && giver === taker)
    return to?.type === "character_outfit" ? `${who(scene, taker)} put on ${thing}.` : undefined;
  if (taker && !data.actor_id) return `${who(scene, taker)} received ${thing}.`;
  if (taker && data.actor_id !== taker)
    return `${who(scene, data.actor_id)} gave ${thing} to ${who(scene, taker)}.`;
  if (taker)
    return `${who(scene, taker)} took ${thing}${from?.type === "item" ? ` from ${holderName(from)}` : ""}.`;
  if (!to)
    return data.actor_id ? `${who(scene, data.actor_id)} put ${thing} out of sight.` : `${thing} is gone.`;
  if (!data.actor_id) return `${thing} is now in ${holderName(to)}.`;
  if (to.type === "place") return `${who(scene, data.actor_id)} put down ${thing}.`;
  return `${who(scene, data.actor_id)} put ${thing} in ${holderName(to)}.`;
}

function granted({ to, items, others = [], money }: ItemsGranted, scene: Scene): string | undefined {
  const what = [lots([...items, ...others]), money && coins(scene, money)].filter(Boolean).join(", ");
  if (!what) return;
  return to.character_id ? `${who(scene, to.id)} received ${what}.` : `${what} appeared.`;
}

function moved({ name, to_place_id }: Partial<CharacterMoved>, scene: Scene): string {
  const place = scene.name("places", to_place_id);
  return place ? `${name ?? "Someone"} went to ${place}.` : `${name ?? "Someone"} left.`;
}

const openedOrClosed = (verb: string) => (data: Partial<ItemOpened>, scene: Scene) =>
  `${who(scene, data.actor_id)} ${verb} ${scene.name("items", data.item_id) ?? "something"}.`;

/** Said even to a viewer from whom the event's data is withheld. */
const ALWAYS: { [Name in EventName]?: Sentence<Partial<Events[Name]>> } = {
  "item.opened": [PackageOpen, openedOrClosed("opened")],
  "item.closed": [Package, openedOrClosed("closed")],
  "character.moved": [Footprints, moved],
  "world.date_advanced": [
    CalendarDays,
    (_, { world }) => `It is now ${gameDate(world.info.current_date ?? "")}.`,
  ],
  "world.locked": [Lock, () => "The GM paused play."],
  "world.unlocked": [
    LockOpen,
    (_, { world }) => (world.info.locks.length ? "The GM lifted a pause." : "Play goes on."),
  ],
  "world.freeze": [Snowflake, (data, scene) => freezeInWords(data, scene.name)],
  "world.reverted": [History, () => "The GM undid something."],
  "world.rolled_back": [History, ({ reason }) => `The GM turned back time${reason ? `: ${reason}` : "."}`],
  "sound.played": [Music, () => "A sound played."],
};

export type Sentences = { [Name in EventName]?: Sentence<Events[Name]> };

const WHEN_SHOWN: Sentences = {
  ...TRADE_LINES,
  "item.transferred": [Hand, transferred],
  "item.created": [Sparkles, ({ name }) => name && `${name} appeared.`],
  "item.deleted": [Sparkles, ({ name }) => name && `${name} is gone.`],
  "character.created": [Footprints, ({ name }) => name && `${name} entered the story.`],
  "member.joined": [UserPlus, ({ display_name }) => `${display_name} joined the table.`],
  "member.removed": [UserRoundX, ({ display_name }) => `${display_name} left the table.`],
  "item.granted": [Gift, granted],
  "item.identified": [Sparkles, ({ name, previous_name }) => `${previous_name} turned out to be ${name}.`],
  "character.defeated": [Skull, ({ name }) => `${name} was defeated.`],
  "money.collected": [
    Coins,
    (data, scene) => `${who(scene, data.actor_id)} collected ${coins(scene, data.amount)}.`,
  ],
  "money.dropped": [
    Coins,
    (data, scene) => `${who(scene, data.actor_id)} left ${coins(scene, data.amount)} in a heap.`,
  ],
  "money.shared": [
    Coins,
    ({ actor_id, amount }, scene) =>
      actor_id
        ? `${who(scene, actor_id)} shared out coins: ${coins(scene, amount)} each.`
        : `Coins were shared out: ${coins(scene, amount)} each.`,
  ],
  "item.consumed": [
    Utensils,
    (data, scene) => `${who(scene, data.actor_id)} used up ${stackName(data.name, data.quantity)}.`,
  ],
  "character.adjusted": [Coins, ({ name }) => `The GM changed what ${name} has.`],
  "payment.made": [
    Coins,
    (data, scene) =>
      `${data.from_name ?? "Someone"} paid ${coins(scene, data.amount)} to ${data.to_name ?? "someone"}.`,
  ],
  "reservation.created": [Anvil, ({ name, items }) => `${name} set aside ${lots(items)}.`],
  "reservation.returned": [Anvil, ({ name, items }) => `${name} took back ${lots(items)}.`],
  "reservation.consumed": [
    Anvil,
    ({ name, items, results }) =>
      results.length ? `${name} made ${lots(results)}.` : `${name} used up ${lots(items)}.`,
  ],
  "listing.created": [Store, (data, scene) => `${data.seller_name} offers ${deal(data, scene)}.`],
  "match.state": [Swords, gatheringInWords],
  "match.action": [Stamp, ({ name, sealed }) => sealed && `${name} sealed an action with a stamp.`],
  "match.player_eliminated": [Swords, ({ name }) => `${name} is out of the match.`],
  "match.finished": [Trophy, finishInWords],
  "trade.requested": [Store, (data, scene) => `${data.buyer_name} asks to buy ${deal(data, scene)}.`],
  "trade.completed": [
    Store,
    (data, scene) => `${data.buyer_name} bought ${deal(data, scene)} from ${data.seller_name}.`,
  ],
  "trade.failed": [
    Store,
    (data, scene) =>
      `${data.buyer_name} did not get ${deal(data, scene)}${data.reason === "rejected" ? ": the GM said no" : ""}.`,
  ],
};

export function sentenceOf({ event, data }: WorldEvent, scene: Scene) {
  const sentence = ALWAYS[event] ?? (isShown(data) ? WHEN_SHOWN[event] : undefined);
  // Each table pairs a name with its own data, which tsc cannot follow through a lookup.
  const [icon, say] = (sentence as Sentence<typeof data> | undefined) ?? [];
  const text = say?.(data, scene);
  return icon && text ? { icon, text } : undefined;
}

export function freezeInWords(
  { cause, character_id, item_id }: Partial<WorldFrozen>,
  name: Scene["name"],
): string {
  const [person, thing] = [name("characters", character_id) ?? "Someone", name("items", item_id)];
  if (!cause) return "Play has stopped elsewhere.";
  if (cause === "forced") return `${person} is trying to force ${thing ?? "a lock"}.`;
  return `${person} sprang a trap${thing ? ` by opening ${thing}` : ""}!`;
}
