/** History entries as sentences. An event with no sentence of its own is told from its name. */

import type { EventName, Events, Holder, ItemTransferred, Scope, TradeCompleted } from "../../api/types";
import { finishInWords, gatheringInWords } from "../../arena/words";
import { clock, count, gameDate, money, stackName } from "../../format";
import { plural, t, term } from "../../language";
import type { World } from "../../live/world";
import { dealInWords, OFFER_SENTENCES } from "../../trade/words";
import { lotsInWords } from "../characters/reservations";
import { holderInWords, type NameOf, partOf } from "../items/holders";
import type { Entry } from "./names";

interface Scene {
  world: World;
  entry: Entry;
  name: NameOf;
  /** The character who acted, else whoever sent the command. */
  who: string;
}

type Sentence<Data> = (data: Data, scene: Scene) => string;

const NOUNS: Record<string, (name: string) => string> = {
  item: (name) => name,
  character: (name) => name,
  place: (name) => t("the place {name}", { name }),
  group: (name) => t("the group {name}", { name }),
  sheet: (name) => t("the sheet of {name}", { name }),
  world: (name) => t("the world {name}", { name }),
  item_definition: (name) => t("the catalogue entry {name}", { name }),
  loot_table: (name) => t("the loot table {name}", { name }),
  agent: (name) => t("the agent {name}", { name }),
};
const DEEDS: Record<string, (who: string, thing: string) => string> = {
  created: (who, thing) => t("{who} made {thing}.", { who, thing }),
  updated: (who, thing) => t("{who} changed {thing}.", { who, thing }),
  deleted: (who, thing) => t("{who} deleted {thing}.", { who, thing }),
  opened: (who, thing) => t("{who} opened {thing}.", { who, thing }),
  closed: (who, thing) => t("{who} closed {thing}.", { who, thing }),
};

function transferred(
  { from, to, actor_id: actor, name: thing, quantity }: ItemTransferred,
  { who, name }: Scene,
): string {
  if (!from || !to || !thing) return "";
  const what = stackName(thing, quantity ?? 1);
  const at = (holder: Holder) => holderInWords(holder, name);
  const [fromActor, toActor] = [from.id === actor, to.id === actor];
  if (fromActor && toActor) return t("{who} moved {what} to their {text}.", { who, what, text: partOf(to) });
  if (toActor) return t("{who} took {what} from {where}.", { who, what, where: at(from) });
  if (actor && to.character_id) return t("{who} gave {what} to {name}.", { who, what, name: name(to.id) });
  if (fromActor) return t("{who} put {what} in {where}.", { who, what, where: at(to) });
  return t("{who} moved {what} from {where} to {where2}.", { who, what, where: at(from), where2: at(to) });
}

const scopeInWords = (scope: Scope, name: NameOf) =>
  Object.values(scope)
    .flatMap((ids) => (ids === true ? [t("the world as a whole")] : (ids || []).map(name)))
    .join(", ");

const because = (deed: string, reason?: string | null) =>
  reason ? t("{deed}: “{reason}”", { deed, reason }) : `${deed}.`;

const deal = (
  { item_name, quantity, price }: Pick<TradeCompleted, "item_name" | "quantity" | "price">,
  world: World,
) =>
  t("{thing} for {amount}", {
    thing: stackName(item_name, quantity),
    amount: money(price, world.info.coins),
  });

const SENTENCES: { [Name in EventName]?: Sentence<Events[Name]> } = {
  "item.transferred": transferred,
  "item.created": (data, { who, entry, name }) => {
    const holder = entry.changes.find(({ entity_id }) => entity_id === data.item_id)?.after?.holder;
    return holder
      ? t("{who} made {name} in {where}.", { who, name: data.name, where: holderInWords(holder, name) })
      : t("{who} made {thing}.", { who, thing: data.name });
  },
  "character.created": (data, { who }) => t("{who} brought {name} into the story.", { who, name: data.name }),
  "character.moved": ({ name: traveller, to_place_id: to }, { name }) =>
    to
      ? t("{traveller} went to {name}.", { traveller, name: name(to) })
      : t("{traveller} left the stage.", { traveller }),
  "world.updated": (_, { who }) => t("{who} changed the world's settings.", { who }),
  "world.date_advanced": (data) => t("Time passed, to {date}.", { date: gameDate(data.current_date) }),
  "world.locked": ({ scope, reason }, { who, name }) =>
    because(
      scope
        ? t("{who} paused play for {scope}", { who, scope: scopeInWords(scope, name) })
        : t("{who} paused play", { who }),
      reason,
    ),
  "world.unlocked": ({ scope }, { who, name }) =>
    scope
      ? t("{who} resumed play for {scope}.", { who, scope: scopeInWords(scope, name) })
      : t("{who} resumed play.", { who }),
  "world.freeze": ({ cause, character_id, item_id }, { name }) =>
    cause === "trap"
      ? t("{name} sprang the trap on {name2}.", { name: name(character_id), name2: name(item_id) })
      : t("{name} tried to force {name2}.", { name: name(character_id), name2: name(item_id) }),
  "world.rolled_back": ({ to_time, reason }, { who }) =>
    because(t("{who} rolled back to {time}", { who, time: clock(to_time) }), reason),
  "world.reverted": ({ seqs }, { who }) =>
    plural(seqs.length, "{who} undid one line of history.", "{who} undid {count} lines of history.", { who }),
  "memory.created": (data) => t("{name} has a new memory.", { name: data.name }),
  "memory.updated": (data, { who }) => t("{who} changed a memory of {name}.", { who, name: data.name }),
  "memory.deleted": (data, { who }) => t("{who} made {name} forget something.", { who, name: data.name }),
  "match.state": gatheringInWords,
  "match.cancelled": () => t("The arena's lobby emptied."),
  "match.action": ({ name, type }) => t("{name} chose to {text} in the arena.", { name, text: term(type) }),
  "match.player_eliminated": ({ name }) => t("{name} is out of the match.", { name }),
  "match.finished": finishInWords,
  "member.joined": (data) => t("{name} joined the table.", { name: data.display_name }),
  "member.updated": (data, { who }) =>
    data.role === "gm"
      ? t("{who} made {name} a GM.", { who, name: data.display_name })
      : t("{who} made {name} a player.", { who, name: data.display_name }),
  "member.removed": (data) => t("{name} left the table.", { name: data.display_name }),
  "invitation.created": (_, { who }) => t("{who} made an invitation.", { who }),
  "invitation.revoked": (_, { who }) => t("{who} revoked an invitation.", { who }),
  "item_definition.imported": ({ created, updated }, { who }) =>
    t("{who} imported an item list: {count} new, {count2} changed.", {
      who,
      count: count(created),
      count2: count(updated),
    }),
  "agent.expired": (data) => t("The token of the agent {name} ran out.", { name: data.name }),
  "agent.deleted": (data, { who }) => t("{who} revoked the agent {name}.", { who, name: data.name }),
  "autoplay.started": (data, { who }) => t("{who} let a model play {name}.", { who, name: data.name }),
  "autoplay.stopped": (data, { who }) =>
    t("{who} took {name} back from the model.", { who, name: data.name }),
  "turn.began": (_, { who }) => t("{who} began to think.", { who }),
  "turn.ended": (_, { who }) => t("{who} finished thinking.", { who }),
  "sound.played": (_, { who }) => t("{who} played a sound.", { who }),
  "chat.message_posted": ({ author_name, content, roll }) =>
    roll
      ? t("{author_name} rolled {total} on {expression}.", {
          author_name,
          total: roll.total,
          expression: roll.expression,
        })
      : t("{author_name} said “{content}”", { author_name, content }),
  "chat.message_edited": (_, { who }) => t("{who} edited a message.", { who }),
  "chat.message_deleted": (_, { who }) => t("{who} deleted a message.", { who }),
  "item.granted": ({ items, others = [], money: amount, to }, { who, name, world }) => {
    const disguised = others.map((lot) => stackName(lot.name, lot.quantity));
    const what = [lotsInWords(items), ...disguised, amount && money(amount, world.info.coins)]
      .filter(Boolean)
      .join(", ");
    return t("{who} added {what} to {where}.", { who, what, where: holderInWords(to, name) });
  },
  "item.identified": (data, { who }) =>
    t("{who} identified {previous_name} as {name}.", {
      who,
      previous_name: data.previous_name,
      name: data.name,
    }),
  "character.defeated": (data) => t("{name} was defeated, and left a body.", { name: data.name }),
  "money.collected": (data, { who, world }) =>
    t("{who} collected {amount}.", { who, amount: money(data.amount, world.info.coins) }),
  "money.dropped": (data, { who, world }) =>
    t("{who} left {amount} in a heap.", { who, amount: money(data.amount, world.info.coins) }),
  "money.shared": (data, { who, name, world }) =>
    t("{who} shared out {amount} each to {list}.", {
      who,
      amount: money(data.amount, world.info.coins),
      list: data.character_ids.map(name).join(", "),
    }),
  "item.consumed": (data, { who }) =>
    t("{who} used up {thing}.", { who, thing: stackName(data.name, data.quantity) }),
  "character.adjusted": (data, { who, world }) => {
    const amount = money(Math.abs(data.money), world.info.coins);
    const isMoneyAlone = !data.stamps && !data.items?.length;
    const deed =
      data.money > 0
        ? t("{who} gave {amount} to {name}", { who, amount, name: data.name })
        : t("{who} took {amount} from {name}", { who, amount, name: data.name });
    return because(
      isMoneyAlone ? deed : t("{who} corrected the belongings of {name}", { who, name: data.name }),
      data.reason,
    );
  },
  "reservation.created": (data) =>
    t("{name} set aside {things}.", { name: data.name, things: lotsInWords(data.items) }),
  "reservation.returned": (data) =>
    t("{name} got back {things}.", { name: data.name, things: lotsInWords(data.items) }),
  "reservation.consumed": (data) =>
    t("{name} made {things} from {things2}.", {
      name: data.name,
      things: lotsInWords(data.results) || t("nothing"),
      things2: lotsInWords(data.items),
    }),
  "listing.created": (data, { world }) =>
    t("{seller_name} offered {deal}.", { seller_name: data.seller_name, deal: deal(data, world) }),
  "listing.cancelled": (data) =>
    t("{seller_name} took {item_name} off the market.", {
      seller_name: data.seller_name,
      item_name: data.item_name,
    }),
  "trade.requested": (data, { world }) =>
    t("{buyer_name} asked to buy {deal}.", { buyer_name: data.buyer_name, deal: deal(data, world) }),
  "trade.completed": (data, { world }) =>
    t("{buyer_name} bought {deal} from {seller_name}.", {
      buyer_name: data.buyer_name,
      deal: deal(data, world),
      seller_name: data.seller_name,
    }),
  "trade.failed": (data) =>
    data.reason === "rejected"
      ? t("{buyer_name}'s purchase of {item_name} was rejected.", {
          buyer_name: data.buyer_name,
          item_name: data.item_name,
        })
      : t("{buyer_name}'s purchase of {item_name} fell through.", {
          buyer_name: data.buyer_name,
          item_name: data.item_name,
        }),
  ...OFFER_SENTENCES,
  "shop.deal": dealInWords,
  "shop.created": (data, { who }) => t("{who} gave {name} a shop.", { who, name: data.name }),
  "shop.updated": (data, { who }) => t("{who} changed {name}'s shop.", { who, name: data.name }),
  "shop.restocked": (data, { who }) => t("{who} restocked {name}'s shop.", { who, name: data.name }),
  "shop.deleted": (data, { who }) => t("{who} removed {name}'s shop.", { who, name: data.name }),
  "payment.made": (data, { name, world }) =>
    t("{name} paid {amount} to {name2}.", {
      name: name(data.from_character_id),
      amount: money(data.amount, world.info.coins),
      name2: name(data.to_character_id),
    }),
};

export function sentenceOf(world: World, entry: Entry, name: NameOf): string {
  const { event, data, actor } = entry;
  const actorId = "actor_id" in data ? data.actor_id : null;
  const who = actorId ? name(actorId) : actor.type === "system" ? t("The server") : actor.name;
  // The table pairs each name with its own data, which tsc cannot follow through a lookup.
  const sentence = (SENTENCES[event] as Sentence<typeof data> | undefined)?.(data, {
    world,
    entry,
    name,
    who,
  });
  if (sentence) return sentence;
  const [subject = "", verb = ""] = event.split(".");
  const kind = term(subject);
  const own = "name" in data && data.name;
  const unnamed = /^[aeiou]/.test(subject) ? t("an {kind}", { kind }) : t("a {kind}", { kind });
  const thing = own ? (NOUNS[subject]?.(own) ?? t("the {kind} {own}", { kind, own })) : unnamed;
  return DEEDS[verb]?.(who, thing) ?? t("{who} {did} {thing}.", { who, did: term(verb), thing });
}
