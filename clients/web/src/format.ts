/** Numbers, money and times as people read them. */

import type { Item } from "./api/types";
import { locale, t, term } from "./language";
import { ranker } from "./search";

export const count = (amount: number) => amount.toLocaleString(locale);

export const stackName = (name: string, quantity = 1) =>
  quantity > 1 ? `${name} ×${count(quantity)}` : name;

/** The server names a heap in English unless it is given a name. */
export const heapName = ({ name }: Item) => (name.toLowerCase() === "coins" ? t("Coins") : name);

/** What an item is called in a list: a stack with its number, a heap with its worth, a body as one. */
export function itemTitle(item: Item, coins: Record<string, number>): string {
  if (item.money) return `${heapName(item)} (${money(item.money, coins)})`;
  return item.container?.is_body
    ? t("Body of {name}", { name: item.name })
    : stackName(item.name, item.quantity);
}

export const weightInWords = (weight: number, unit: string) =>
  `${weight.toLocaleString(locale, { maximumFractionDigits: 2 })} ${unit}`;

// Made once: making a format takes far longer than using it, and logs use them on every line.
const TIME = new Intl.DateTimeFormat(locale, { timeStyle: "short" });
const DATE_AND_TIME = new Intl.DateTimeFormat(locale, { dateStyle: "medium", timeStyle: "short" });

export const clock = (time: string) => TIME.format(new Date(time));

export const dateAndTime = (time: string) => DATE_AND_TIME.format(new Date(time));

/** A date of the game, which belongs to no time zone. */
export function gameDate(date: string): string {
  const day = new Date(`${date.slice(0, 10)}T00:00:00Z`);
  return Number.isNaN(day.getTime())
    ? date
    : day.toLocaleDateString(locale, { dateStyle: "long", timeZone: "UTC" });
}

/** `quest_reward` as `Quest reward`. */
export const humanize = (code: string) =>
  term(code.replace(/[_-]+/g, " ")).replace(/^./, (first) => first.toUpperCase());

/** A free-form value on one line. */
export function plainValue(value: unknown): string {
  if (Array.isArray(value)) return value.map(plainValue).join(", ");
  if (typeof value === "boolean") return value ? t("yes") : t("no");
  if (value === null || typeof value !== "object") return String(value ?? "");
  return Object.entries(value)
    .map(([name, inner]) => `${name}: ${plainValue(inner)}`)
    .join(", ");
}

/** Whether a search finds a text, where things must keep their order. Elsewhere `found` puts the best first. */
export function matchesSearch(text: string, search: string): boolean {
  return ranker(search)(text) !== null;
}

/** A gold coin in English and in French, and the platinum and electrum that go with it. */
const RARE_BESIDE: [gold: string, ...rare: string[]][] = [
  ["gp", "pp", "ep"],
  ["po", "pp", "pe"],
];

/** The coins that prices are quoted in, largest first. Where there is gold, nobody counts in pp or ep. */
export function everydayCoins(coins: Record<string, number>): [code: string, value: number][] {
  const isRare = (code: string, value: number) =>
    value > 1 && RARE_BESIDE.some(([gold, ...rare]) => gold in coins && rare.includes(code));
  const everyday = Object.entries(coins).filter(([code, value]) => !isRare(code, value));
  return everyday.some(([, value]) => value === 1) ? everyday.sort((a, b) => b[1] - a[1]) : [[t("coins"), 1]];
}

export function inCoins(amount: number, coins: Record<string, number>): [code: string, number: number][] {
  let left = Math.abs(amount);
  return everydayCoins(coins).map(([code, value]) => {
    const number = Math.floor(left / value);
    left -= number * value;
    return [code, number];
  });
}

/** 1250 as `12 gp 5 sp`. No line breaks between a number and its coin. */
export function money(amount: number, coins: Record<string, number>): string {
  const all = inCoins(amount, coins);
  const shown = amount ? all.filter(([, number]) => number) : all.slice(0, 1);
  return (amount < 0 ? "−" : "") + shown.map(([code, number]) => `${count(number)}\u00a0${code}`).join(" ");
}

/** A stable number for a text, to give each thing its own colours. */
export function hash(text: string): number {
  let value = 2166136261;
  for (const letter of text) value = Math.imul(value ^ (letter.codePointAt(0) ?? 0), 16777619);
  return value >>> 0;
}
