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
import { t } from "../language";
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

const who = ({ name }: Scene, id?: string | null) => name("characters", id) ?? t("Someone");
const coins = ({ world }: Scene, amount: number) => money(amount, world.info.coins);

const lots = (all: Pick<Lot, "name" | "quantity">[]) =>
  all.map(({ name, quantity }) => stackName(name, quantity)).join(", ");
const deal = (
  { item_name, quantity, price }: Pick<TradeCompleted, "item_name" | "quantity" | "price">,
  scene: Scene,
) => t("{thing} for {amount}", { thing: stackName(item_name, quantity), amount: coins(scene, price) });

function transferred(data: ItemTransferred, scene: Scene): string | undefined {
  const { from, to } = data;
  if (!data.name) return;
  const thing = stackName(data.name, data.quantity ?? 1);
  const owner = (holder?: Holder | null) => (holder?.type.startsWith("character_") ? holder.id : undefined);
  const [giver, taker] = [owner(from), owner(to)];
  const holderName = (holder: Holder) =>
    scene.name(holder.type === "item" ? "items" : "places", holder.id) ?? t("the vault");
  const stash = scene.name("groups", to?.id ?? "");
  if (stash)
    return data.actor_id
      ? t("{who} put {thing} in the stash of {stash}.", { who: who(scene, data.actor_id), thing, stash })
      : t("{thing} is now in the stash of {stash}.", { thing, stash });
  if (from?.type === "group" && taker && taker === data.actor_id)
    return t("{who} took {thing} from the stash.", { who: who(scene, taker), thing });
  if (giver && giver === taker)
    return to?.type === "character_outfit"
      ? t("{who} put on {thing}.", { who: who(scene, taker), thing })
      : undefined;
  if (taker && !data.actor_id) return t("{who} received {thing}.", { who: who(scene, taker), thing });
  if (taker && data.actor_id !== taker)
    return t("{who} gave {thing} to {who2}.", {
      who: who(scene, data.actor_id),
      thing,
      who2: who(scene, taker),
    });
  if (taker)
    return from?.type === "item"
      ? t("{who} took {thing} from {where}.", { who: who(scene, taker), thing, where: holderName(from) })
      : t("{who} took {thing}.", { who: who(scene, taker), thing });
  if (!to)
    return data.actor_id
      ? t("{who} put {thing} out of sight.", { who: who(scene, data.actor_id), thing })
      : t("{thing} is gone.", { thing });
  if (!data.actor_id) return t("{thing} is now in {where}.", { thing, where: holderName(to) });
  if (to.type === "place") return t("{who} put down {thing}.", { who: who(scene, data.actor_id), thing });
  return t("{who} put {thing} in {where}.", { who: who(scene, data.actor_id), thing, where: holderName(to) });
}

function granted({ to, items, others = [], money }: ItemsGranted, scene: Scene): string | undefined {
  const what = [lots([...items, ...others]), money && coins(scene, money)].filter(Boolean).join(", ");
  if (!what) return;
  return to.character_id
    ? t("{who} received {what}.", { who: who(scene, to.id), what })
    : t("{what} appeared.", { what });
}

function moved({ name, to_place_id }: Partial<CharacterMoved>, scene: Scene): string {
  const place = scene.name("places", to_place_id);
  return place
    ? t("{name} went to {place}.", { name: name ?? t("Someone"), place })
    : t("{name} left.", { name: name ?? t("Someone") });
}

const atLid = (data: Partial<ItemOpened>, scene: Scene) => ({
  who: who(scene, data.actor_id),
  thing: scene.name("items", data.item_id) ?? t("something"),
});

/** Said even to a viewer from whom the event's data is withheld. */
const ALWAYS: { [Name in EventName]?: Sentence<Partial<Events[Name]>> } = {
  "item.opened": [
    PackageOpen,
    (data, scene) => {
      const { who, thing } = atLid(data, scene);
      return t("{who} opened {thing}.", { who, thing });
    },
  ],
  "item.closed": [
    Package,
    (data, scene) => {
      const { who, thing } = atLid(data, scene);
      return t("{who} closed {thing}.", { who, thing });
    },
  ],
  "character.moved": [Footprints, moved],
  "world.date_advanced": [
    CalendarDays,
    (_, { world }) => t("It is now {date}.", { date: gameDate(world.info.current_date ?? "") }),
  ],
  "world.locked": [Lock, () => t("The GM paused play.")],
  "world.unlocked": [
    LockOpen,
    (_, { world }) => (world.info.locks.length ? t("The GM lifted a pause.") : t("Play goes on.")),
  ],
  "world.freeze": [Snowflake, (data, scene) => freezeInWords(data, scene.name)],
  "world.reverted": [History, () => t("The GM undid something.")],
  "world.rolled_back": [
    History,
    ({ reason }) =>
      reason ? t("The GM turned back time: {reason}", { reason }) : t("The GM turned back time."),
  ],
  "sound.played": [Music, () => t("A sound played.")],
};

export type Sentences = { [Name in EventName]?: Sentence<Events[Name]> };

const WHEN_SHOWN: Sentences = {
  ...TRADE_LINES,
  "item.transferred": [Hand, transferred],
  "item.created": [Sparkles, ({ name }) => name && t("{name} appeared.", { name })],
  "item.deleted": [Sparkles, ({ name }) => name && t("{name} is gone.", { name })],
  "character.created": [Footprints, ({ name }) => name && t("{name} entered the story.", { name })],
  "member.joined": [UserPlus, ({ display_name }) => t("{name} joined the table.", { name: display_name })],
  "member.removed": [UserRoundX, ({ display_name }) => t("{name} left the table.", { name: display_name })],
  "item.granted": [Gift, granted],
  "item.identified": [
    Sparkles,
    ({ name, previous_name }) => t("{previous_name} turned out to be {name}.", { previous_name, name }),
  ],
  "character.defeated": [Skull, ({ name }) => t("{name} was defeated.", { name })],
  "money.collected": [
    Coins,
    (data, scene) =>
      t("{who} collected {amount}.", { who: who(scene, data.actor_id), amount: coins(scene, data.amount) }),
  ],
  "money.dropped": [
    Coins,
    (data, scene) =>
      t("{who} left {amount} in a heap.", {
        who: who(scene, data.actor_id),
        amount: coins(scene, data.amount),
      }),
  ],
  "money.shared": [
    Coins,
    ({ actor_id, amount }, scene) =>
      actor_id
        ? t("{who} shared out coins: {amount} each.", {
            who: who(scene, actor_id),
            amount: coins(scene, amount),
          })
        : t("Coins were shared out: {amount} each.", { amount: coins(scene, amount) }),
  ],
  "item.consumed": [
    Utensils,
    (data, scene) =>
      t("{who} used up {thing}.", {
        who: who(scene, data.actor_id),
        thing: stackName(data.name, data.quantity),
      }),
  ],
  "character.adjusted": [Coins, ({ name }) => t("The GM changed what {name} has.", { name })],
  "payment.made": [
    Coins,
    (data, scene) =>
      t("{from_name} paid {amount} to {to_name}.", {
        from_name: data.from_name ?? t("Someone"),
        amount: coins(scene, data.amount),
        to_name: data.to_name ?? t("someone"),
      }),
  ],
  "reservation.created": [
    Anvil,
    ({ name, items }) => t("{name} set aside {things}.", { name, things: lots(items) }),
  ],
  "reservation.returned": [
    Anvil,
    ({ name, items }) => t("{name} took back {things}.", { name, things: lots(items) }),
  ],
  "reservation.consumed": [
    Anvil,
    ({ name, items, results }) =>
      results.length
        ? t("{name} made {things}.", { name, things: lots(results) })
        : t("{name} used up {things}.", { name, things: lots(items) }),
  ],
  "listing.created": [
    Store,
    (data, scene) =>
      t("{seller_name} offers {deal}.", { seller_name: data.seller_name, deal: deal(data, scene) }),
  ],
  "match.state": [Swords, gatheringInWords],
  "match.action": [
    Stamp,
    ({ name, sealed }) => sealed && t("{name} sealed an action with a stamp.", { name }),
  ],
  "match.player_eliminated": [Swords, ({ name }) => t("{name} is out of the match.", { name })],
  "match.finished": [Trophy, finishInWords],
  "trade.requested": [
    Store,
    (data, scene) =>
      t("{buyer_name} asks to buy {deal}.", { buyer_name: data.buyer_name, deal: deal(data, scene) }),
  ],
  "trade.completed": [
    Store,
    (data, scene) =>
      t("{buyer_name} bought {deal} from {seller_name}.", {
        buyer_name: data.buyer_name,
        deal: deal(data, scene),
        seller_name: data.seller_name,
      }),
  ],
  "trade.failed": [
    Store,
    (data, scene) =>
      data.reason === "rejected"
        ? t("{buyer_name} did not get {deal}: the GM said no.", {
            buyer_name: data.buyer_name,
            deal: deal(data, scene),
          })
        : t("{buyer_name} did not get {deal}.", { buyer_name: data.buyer_name, deal: deal(data, scene) }),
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
  const [person, thing] = [name("characters", character_id) ?? t("Someone"), name("items", item_id)];
  if (!cause) return t("Play has stopped elsewhere.");
  if (cause === "forced")
    return t("{person} is trying to force {thing}.", { person, thing: thing ?? t("a lock") });
  return thing
    ? t("{person} sprang a trap by opening {thing}!", { person, thing })
    : t("{person} sprang a trap!", { person });
}
