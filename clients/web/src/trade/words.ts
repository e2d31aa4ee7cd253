/** Deals and offers in whole sentences, for the feed, the history and the notices alike. */
import type { DealMade, OfferCreated, OfferSide } from "../api/types";
import { money, stackName } from "../format";
import type { World } from "../live/world";

const AND = new Intl.ListFormat("en");
type Things = { name: string; quantity: number }[];
type Scene = { world: World };
type Terms = Pick<OfferCreated, "sides" | "actor_id"> & { acceptor_ids?: string[] };
type Happened = Pick<OfferCreated, "sides" | "actor_id" | "reason" | "acceptor_ids">;

export const givesNothing = (side: OfferSide) => !side.items?.length && !side.money;

export const wayOut = (own: { accepted: boolean }, isAcceptedByOther: boolean) =>
  own.accepted ? "Take back" : isAcceptedByOther ? "Decline" : "Call off";

function listed(world: World, things: Things = [], amount = 0): string {
  const names = things.map(({ name, quantity }) => stackName(name, quantity));
  return AND.format(amount ? [...names, money(amount, world.info.coins)] : names);
}

/** Both sides, that of `firstId` first, each with what it gives in words. */
function parties(world: World, sides: OfferSide[], firstId?: string | null) {
  const inOrder = sides[1]?.character_id === firstId ? sides.toReversed() : sides;
  const [one, other] = inOrder.map((side) => ({
    name: side.name,
    gives: listed(world, side.items, side.money),
  }));
  const nobody = { name: "Someone", gives: "" };
  return [one ?? nobody, other ?? nobody] as const;
}

export function dealInWords({ customer_name: who, name: keeper, total, lines }: DealMade, { world }: Scene) {
  if (total === null) return `${who} did business with ${keeper}.`;
  const [bought, sold] = ["buy", "sell"].map((side) =>
    listed(
      world,
      lines.filter((line) => line.side === side),
    ),
  );
  const sum = money(Math.abs(total), world.info.coins);
  if (!sold) return `${who} bought ${bought} from ${keeper} for ${sum}.`;
  if (!bought) return `${who} sold ${sold} to ${keeper} for ${sum}.`;
  return total < 0
    ? `${who} bought ${bought} from ${keeper}, sold ${sold}, and received ${sum}.`
    : `${who} bought ${bought} from ${keeper}, sold ${sold}, and paid ${sum}.`;
}

/** The terms, as put by whoever has accepted them, or else what lies on the table. */
export function termsInWords({ sides, actor_id, acceptor_ids }: Terms, { world }: Scene) {
  const [one, other] = parties(world, sides, actor_id);
  if (acceptor_ids?.length === 0 && (one.gives || other.gives)) {
    const [first, second] = one.gives ? [one, other] : [other, one];
    return second.gives
      ? `${first.name} puts up ${first.gives}, and ${second.name} puts up ${second.gives}.`
      : `${first.name} puts up ${first.gives} in a trade with ${second.name}.`;
  }
  if (one.gives && other.gives) return `${one.name} offers ${other.name} ${one.gives} for ${other.gives}.`;
  if (one.gives) return `${one.name} offers ${other.name} ${one.gives}.`;
  if (other.gives) return `${one.name} asks ${other.name} for ${other.gives}.`;
  return `${one.name} wants to trade with ${other.name}.`;
}

function completed({ sides }: Happened, { world }: Scene) {
  const [one, other] = parties(world, sides, sides.find((side) => !givesNothing(side))?.character_id);
  if (other.gives) return `${one.name} gave ${other.name} ${one.gives} for ${other.gives}.`;
  return one.gives
    ? `${one.name} gave ${one.gives} to ${other.name}.`
    : `${one.name} and ${other.name} shook hands.`;
}

export function lapseInWords({ sides, reason }: Pick<Happened, "sides" | "reason">, { world }: Scene) {
  const [one, other] = parties(world, sides);
  if (reason === "timeout") return `The offer between ${one.name} and ${other.name} ran out of time.`;
  if (reason === "party_left")
    return `The offer between ${one.name} and ${other.name} ended when one of them left.`;
  return `The offer between ${one.name} and ${other.name} ended when something in it changed.`;
}

const between =
  (say: (one: string, other: string) => string) =>
  ({ sides, actor_id }: Happened, { world }: Scene) => {
    const [one, other] = parties(world, sides, actor_id);
    return say(one.name, other.name);
  };

export const OFFER_SENTENCES = {
  "offer.created": termsInWords,
  "offer.updated": termsInWords,
  "offer.accepted": between((one, other) => `${one} and ${other} agree on a trade, and wait for the GM.`),
  "offer.completed": completed,
  "offer.declined": between((one, other) => `${one} called off the trade with ${other}.`),
  "offer.rejected": between((one, other) => `The GM said no to the trade between ${one} and ${other}.`),
  "offer.cancelled": lapseInWords,
};
