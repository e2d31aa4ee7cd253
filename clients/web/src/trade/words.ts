/** Deals and offers in whole sentences, for the feed, the history and the notices alike. */
import type { DealMade, OfferCreated, OfferSide } from "../api/types";
import { money, stackName } from "../format";
import { allOf, t } from "../language";
import type { World } from "../live/world";

type Things = { name: string; quantity: number }[];
type Scene = { world: World };
type Terms = Pick<OfferCreated, "sides" | "actor_id"> & { acceptor_ids?: string[] };
type Happened = Pick<OfferCreated, "sides" | "actor_id" | "reason" | "acceptor_ids">;

export const givesNothing = (side: OfferSide) => !side.items?.length && !side.money;

export const wayOut = (own: { accepted: boolean }, isAcceptedByOther: boolean) =>
  own.accepted ? t("Take back|an offer") : isAcceptedByOther ? t("Decline") : t("Call off");

function listed(world: World, things: Things = [], amount = 0): string {
  const names = things.map(({ name, quantity }) => stackName(name, quantity));
  return allOf(amount ? [...names, money(amount, world.info.coins)] : names);
}

/** Both sides, that of `firstId` first, each with what it gives in words. */
function parties(world: World, sides: OfferSide[], firstId?: string | null) {
  const inOrder = sides[1]?.character_id === firstId ? sides.toReversed() : sides;
  const [one, other] = inOrder.map((side) => ({
    name: side.name,
    gives: listed(world, side.items, side.money),
  }));
  const nobody = { name: t("Someone"), gives: "" };
  return [one ?? nobody, other ?? nobody] as const;
}

export function dealInWords({ customer_name: who, name: keeper, total, lines }: DealMade, { world }: Scene) {
  if (total === null) return t("{who} did business with {keeper}.", { who, keeper });
  const [bought, sold] = ["buy", "sell"].map((side) =>
    listed(
      world,
      lines.filter((line) => line.side === side),
    ),
  );
  const sum = money(Math.abs(total), world.info.coins);
  if (!sold) return t("{who} bought {bought} from {keeper} for {sum}.", { who, bought, keeper, sum });
  if (!bought) return t("{who} sold {sold} to {keeper} for {sum}.", { who, sold, keeper, sum });
  return total < 0
    ? t("{who} bought {bought} from {keeper}, sold {sold}, and received {sum}.", {
        who,
        bought,
        keeper,
        sold,
        sum,
      })
    : t("{who} bought {bought} from {keeper}, sold {sold}, and paid {sum}.", {
        who,
        bought,
        keeper,
        sold,
        sum,
      });
}

/** The terms, as put by whoever has accepted them, or else what lies on the table. */
export function termsInWords({ sides, actor_id, acceptor_ids }: Terms, { world }: Scene) {
  const [one, other] = parties(world, sides, actor_id);
  if (acceptor_ids?.length === 0 && (one.gives || other.gives)) {
    const [first, second] = one.gives ? [one, other] : [other, one];
    return second.gives
      ? t("{name} puts up {gives}, and {name2} puts up {gives2}.", {
          name: first.name,
          gives: first.gives,
          name2: second.name,
          gives2: second.gives,
        })
      : t("{name} puts up {gives} in a trade with {name2}.", {
          name: first.name,
          gives: first.gives,
          name2: second.name,
        });
  }
  if (one.gives && other.gives)
    return t("{name} offers {gives} to {name2} for {gives2}.", {
      name: one.name,
      name2: other.name,
      gives: one.gives,
      gives2: other.gives,
    });
  if (one.gives)
    return t("{name} offers {gives} to {name2}.", { name: one.name, name2: other.name, gives: one.gives });
  if (other.gives)
    return t("{name} asks {name2} for {gives}.", { name: one.name, name2: other.name, gives: other.gives });
  return t("{name} wants to trade with {name2}.", { name: one.name, name2: other.name });
}

function completed({ sides }: Happened, { world }: Scene) {
  const [one, other] = parties(world, sides, sides.find((side) => !givesNothing(side))?.character_id);
  if (other.gives)
    return t("{name} gave {name2} {gives} for {gives2}.", {
      name: one.name,
      name2: other.name,
      gives: one.gives,
      gives2: other.gives,
    });
  return one.gives
    ? t("{name} gave {gives} to {name2}.", { name: one.name, gives: one.gives, name2: other.name })
    : t("{name} and {name2} shook hands.", { name: one.name, name2: other.name });
}

export function lapseInWords({ sides, reason }: Pick<Happened, "sides" | "reason">, { world }: Scene) {
  const [one, other] = parties(world, sides);
  if (reason === "timeout")
    return t("The offer between {name} and {name2} ran out of time.", { name: one.name, name2: other.name });
  if (reason === "party_left")
    return t("The offer between {name} and {name2} ended when one of them left.", {
      name: one.name,
      name2: other.name,
    });
  return t("The offer between {name} and {name2} ended when something in it changed.", {
    name: one.name,
    name2: other.name,
  });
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
  "offer.accepted": between((one, other) =>
    t("{one} and {other} agree on a trade, and wait for the GM.", { one, other }),
  ),
  "offer.completed": completed,
  "offer.declined": between((one, other) => t("{one} called off the trade with {other}.", { one, other })),
  "offer.rejected": between((one, other) =>
    t("The GM said no to the trade between {one} and {other}.", { one, other }),
  ),
  "offer.cancelled": lapseInWords,
};
