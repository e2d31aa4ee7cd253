/** Matches in plain words, for the page, the feed and the history. */
import type { MatchFinished, MatchState } from "../api/types";
import { money, plural } from "../format";
import type { Fighter, Pay } from "./types";

export const namesOf = (fighters: Pick<Fighter, "character_id" | "name">[]) =>
  new Intl.ListFormat("en").format(fighters.map(({ name }) => name));

export function winnersInWords(
  fighters: Pick<Fighter, "character_id" | "name">[],
  winnerIds: string[],
): string {
  const winners = fighters.filter(({ character_id }) => winnerIds.includes(character_id));
  return `${namesOf(winners)} ${winners.length > 1 ? "shared the win" : "won"}`;
}

export const gatheringInWords = ({ status, players }: MatchState) =>
  `${status === "ACTIVE" ? "A match began between" : "Waiting in the arena:"} ${namesOf(players)}.`;

export const finishInWords = ({ final_scores, winner_ids }: MatchFinished) =>
  `${winnersInWords(final_scores, winner_ids)} in the arena.`;

export const payInWords = (pay: Pay, coins: Record<string, number>, prize?: string) =>
  [pay.money && money(pay.money, coins), pay.stamps && plural(pay.stamps, "stamp"), prize]
    .filter(Boolean)
    .join(", ") || "nothing";
