/** History entries as sentences. An event with no sentence of its own is told from its name. */

import type { EventName, Events, Holder, ItemTransferred, Scope, TradeCompleted } from "../../api/types";
import { finishInWords, gatheringInWords } from "../../arena/words";
import { clock, count, gameDate, money, stackName } from "../../format";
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

const NOUNS: Record<string, string> = {
  item: "",
  character: "",
  place: "the place ",
  group: "the group ",
  sheet: "the sheet of ",
  world: "the world ",
  item_definition: "the catalogue entry ",
};
const VERBS: Record<string, string> = { created: "made", updated: "changed" };

function transferred(
  { from, to, actor_id: actor, name: thing, quantity }: ItemTransferred,
  { who, name }: Scene,
): string {
  if (!from || !to || !thing) return "";
  const what = stackName(thing, quantity ?? 1);
  const at = (holder: Holder) => holderInWords(holder, name);
  const [fromActor, toActor] = [from.id === actor, to.id === actor];
  if (fromActor && toActor) return `${who} moved ${what} to their ${partOf(to)}.`;
  if (toActor) return `${who} took ${what} from ${at(from)}.`;
  if (actor && to.character_id) return `${who} gave ${what} to ${name(to.id)}.`;
  if (fromActor) return `${who} put ${what} in ${at(to)}.`;
  return `${who} moved ${what} from ${at(from)} to ${at(to)}.`;
}

const scopeInWords = (scope: Scope | null, name: NameOf) =>
  scope
    ? ` for ${Object.values(scope)
        .flatMap((ids) => (ids === true ? ["the world as a whole"] : (ids || []).map(name)))
        .join(", ")}`
    : "";

const because = (reason?: string | null) => (reason ? `: “${reason}”` : ".");

const deal = (
  { item_name, quantity, price }: Pick<TradeCompleted, "item_name" | "quantity" | "price">,
  world: World,
) => `${stackName(item_name, quantity)} for ${money(price, world.info.coins)}`;

const SENTENCES: { [Name in EventName]?: Sentence<Events[Name]> } = {
  "item.transferred": transferred,
  "item.created": (data, { who, entry, name }) => {
    const holder = entry.changes.find(({ entity_id }) => entity_id === data.item_id)?.after?.holder;
    return `${who} made ${data.name}${holder ? ` in ${holderInWords(holder, name)}` : ""}.`;
  },
  "character.created": (data, { who }) => `${who} brought ${data.name} into the story.`,
  "character.moved": ({ name: traveller, to_place_id: to }, { name }) =>
    to ? `${traveller} went to ${name(to)}.` : `${traveller} left the stage.`,
  "world.updated": (_, { who }) => `${who} changed the world's settings.`,
  "world.date_advanced": (data) => `Time passed, to ${gameDate(data.current_date)}.`,
  "world.locked": ({ scope, reason }, { who, name }) =>
    `${who} paused play${scopeInWords(scope, name)}${because(reason)}`,
  "world.unlocked": ({ scope }, { who, name }) => `${who} resumed play${scopeInWords(scope, name)}.`,
  "world.freeze": ({ cause, character_id, item_id }, { name }) =>
    `${name(character_id)} ${cause === "trap" ? "sprang the trap on" : "tried to force"} ${name(item_id)}.`,
  "world.rolled_back": ({ to_time, reason }, { who }) =>
    `${who} rolled back to ${clock(to_time)}${because(reason)}`,
  "world.reverted": ({ seqs }, { who }) =>
    seqs.length === 1
      ? `${who} undid one line of history.`
      : `${who} undid ${count(seqs.length)} lines of history.`,
  "memory.created": (data) => `${data.name} has a new memory.`,
  "memory.updated": (data, { who }) => `${who} changed a memory of ${data.name}.`,
  "memory.deleted": (data, { who }) => `${who} made ${data.name} forget something.`,
  "match.state": gatheringInWords,
  "match.cancelled": () => "The arena's lobby emptied.",
  "match.action": ({ name, type }) => `${name} chose to ${type} in the arena.`,
  "match.player_eliminated": ({ name }) => `${name} is out of the match.`,
  "match.finished": finishInWords,
  "member.joined": (data) => `${data.display_name} joined the table.`,
  "member.updated": (data, { who }) =>
    `${who} made ${data.display_name} a ${data.role === "gm" ? "GM" : "player"}.`,
  "member.removed": (data) => `${data.display_name} left the table.`,
  "invitation.created": (_, { who }) => `${who} made an invitation.`,
  "invitation.revoked": (_, { who }) => `${who} revoked an invitation.`,
  "item_definition.imported": ({ created, updated }, { who }) =>
    `${who} imported an item list: ${count(created)} new, ${count(updated)} changed.`,
  "agent.expired": (data) => `The token of the agent ${data.name} ran out.`,
  "agent.deleted": (data, { who }) => `${who} revoked the agent ${data.name}.`,
  "autoplay.started": (data, { who }) => `${who} let a model play ${data.name}.`,
  "autoplay.stopped": (data, { who }) => `${who} took ${data.name} back from the model.`,
  "turn.began": (_, { who }) => `${who} began to think.`,
  "turn.ended": (_, { who }) => `${who} finished thinking.`,
  "sound.played": (_, { who }) => `${who} played a sound.`,
  "chat.message_posted": ({ author_name, content, roll }) =>
    roll ? `${author_name} rolled ${roll.total} on ${roll.expression}.` : `${author_name} said “${content}”`,
  "chat.message_edited": (_, { who }) => `${who} edited a message.`,
  "chat.message_deleted": (_, { who }) => `${who} deleted a message.`,
  "item.granted": ({ items, others = [], money: amount, to }, { who, name, world }) => {
    const disguised = others.map((lot) => stackName(lot.name, lot.quantity));
    const what = [lotsInWords(items), ...disguised, amount && money(amount, world.info.coins)]
      .filter(Boolean)
      .join(", ");
    return `${who} added ${what} to ${holderInWords(to, name)}.`;
  },
  "item.identified": (data, { who }) => `${who} identified ${data.previous_name} as ${data.name}.`,
  "character.defeated": (data) => `${data.name} was defeated, and left a body.`,
  "money.collected": (data, { who, world }) => `${who} collected ${money(data.amount, world.info.coins)}.`,
  "money.dropped": (data, { who, world }) => `${who} left ${money(data.amount, world.info.coins)} in a heap.`,
  "money.shared": (data, { who, name, world }) =>
    `${who} shared out ${money(data.amount, world.info.coins)} each to ${data.character_ids.map(name).join(", ")}.`,
  "item.consumed": (data, { who }) => `${who} used up ${stackName(data.name, data.quantity)}.`,
  "character.adjusted": (data, { who, world }) => {
    const amount = money(Math.abs(data.money), world.info.coins);
    const isMoneyAlone = !data.stamps && !data.items?.length;
    const deed = data.money > 0 ? `gave ${amount} to` : `took ${amount} from`;
    return `${who} ${isMoneyAlone ? deed : "corrected the belongings of"} ${data.name}${because(data.reason)}`;
  },
  "reservation.created": (data) => `${data.name} set aside ${lotsInWords(data.items)}.`,
  "reservation.returned": (data) => `${data.name} got back ${lotsInWords(data.items)}.`,
  "reservation.consumed": (data) =>
    `${data.name} made ${lotsInWords(data.results) || "nothing"} from ${lotsInWords(data.items)}.`,
  "listing.created": (data, { world }) => `${data.seller_name} offered ${deal(data, world)}.`,
  "listing.cancelled": (data) => `${data.seller_name} took ${data.item_name} off the market.`,
  "trade.requested": (data, { world }) => `${data.buyer_name} asked to buy ${deal(data, world)}.`,
  "trade.completed": (data, { world }) =>
    `${data.buyer_name} bought ${deal(data, world)} from ${data.seller_name}.`,
  "trade.failed": (data) =>
    `${data.buyer_name}'s purchase of ${data.item_name} ${data.reason === "rejected" ? "was rejected" : "fell through"}.`,
  ...OFFER_SENTENCES,
  "shop.deal": dealInWords,
  "shop.created": (data, { who }) => `${who} gave ${data.name} a shop.`,
  "shop.updated": (data, { who }) => `${who} changed ${data.name}'s shop.`,
  "shop.restocked": (data, { who }) => `${who} restocked ${data.name}'s shop.`,
  "shop.deleted": (data, { who }) => `${who} removed ${data.name}'s shop.`,
  "payment.made": (data, { name, world }) =>
    `${name(data.from_character_id)} paid ${money(data.amount, world.info.coins)} to ${name(data.to_character_id)}.`,
};

export function sentenceOf(world: World, entry: Entry, name: NameOf): string {
  const { event, data, actor } = entry;
  const actorId = "actor_id" in data ? data.actor_id : null;
  const who = actorId ? name(actorId) : actor.type === "system" ? "The server" : actor.name;
  // The table pairs each name with its own data, which tsc cannot follow through a lookup.
  const sentence = (SENTENCES[event] as Sentence<typeof data> | undefined)?.(data, {
    world,
    entry,
    name,
    who,
  });
  if (sentence) return sentence;
  const [subject = "", verb = ""] = event.split(".");
  const kind = subject.replaceAll("_", " ");
  const object =
    "name" in data && data.name
      ? (NOUNS[subject] ?? `the ${kind} `) + data.name
      : `${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind}`;
  return `${who} ${VERBS[verb] ?? verb.replaceAll("_", " ")} ${object}.`;
}
