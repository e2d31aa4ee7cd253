/** Matches in plain words, for the page, the feed and the history. */
import type { EventData } from "../api/types";
import { money, plural } from "../format";
import type { Fighter, Pay } from "./types";

export const namesOf = (fighters: Fighter[]) =>
  new Intl.ListFormat("en").format(fighters.map(({ name }) => name));

export function winnersInWords(fighters: Fighter[], winnerIds: string[]): string {
  const winners = fighters.filter(({ character_id }) => winnerIds.includes(character_id));
  return `${namesOf(winners)} ${winners.length > 1 ? "shared the win" : "won"}`;
}

export const gatheringInWords = ({ status, players }: EventData) =>
  `${status === "ACTIVE" ? "A match began between" : "Waiting in the arena:"} ${namesOf(players)}.`;

export const finishInWords = ({ final_scores, winner_ids }: EventData) =>
  `${winnersInWords(final_scores, winner_ids)} in the arena.`;

export const payInWords = (pay: Pay, coins: Record<string, number>, prize?: string) =>
  [pay.money && money(pay.money, coins), pay.stamps && plural(pay.stamps, "stamp"), prize]
    .filter(Boolean)
    .join(", ") || "nothing";
