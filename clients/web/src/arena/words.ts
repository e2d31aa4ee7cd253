/** Matches in plain words, for the page, the feed and the history. */
import type { MatchFinished, MatchState } from "../api/types";
import { money } from "../format";
import { allOf, plural, t } from "../language";
import type { Fighter, Pay } from "./types";

export const namesOf = (fighters: Pick<Fighter, "character_id" | "name">[]) =>
  allOf(fighters.map(({ name }) => name));

export function winnersInWords(
  fighters: Pick<Fighter, "character_id" | "name">[],
  winnerIds: string[],
): string {
  const winners = fighters.filter(({ character_id }) => winnerIds.includes(character_id));
  return plural(winners.length, "{names} won", "{names} shared the win", { names: namesOf(winners) });
}

export const gatheringInWords = ({ status, players }: MatchState) =>
  status === "ACTIVE"
    ? t("A match began between {names}.", { names: namesOf(players) })
    : t("Waiting in the arena: {names}.", { names: namesOf(players) });

export const finishInWords = ({ final_scores, winner_ids }: MatchFinished) =>
  plural(winner_ids.length, "{names} won in the arena.", "{names} shared the win in the arena.", {
    names: namesOf(final_scores.filter(({ character_id }) => winner_ids.includes(character_id))),
  });

export const payInWords = (pay: Pay, coins: Record<string, number>, prize?: string) =>
  [
    pay.money && money(pay.money, coins),
    pay.stamps && plural(pay.stamps, "{count} stamp", "{count} stamps"),
    prize,
  ]
    .filter(Boolean)
    .join(", ") || t("nothing");
