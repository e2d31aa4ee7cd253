/** The reader's language. English is the text in the code; any other is one file in `languages/`. */
import type { ComponentChildren } from "preact";
import { stored } from "./stored";

/** The names of the files in `languages/`, which the build finds. */
declare const TRANSLATED: string[];

interface Translation {
  /** By the English text. A plural has one form for each of the language's `Intl.PluralRules` categories. */
  texts: Record<string, string | Record<string, string>>;
  /** By error code. */
  refusals: Record<string, string>;
  /** By the server's English sentence, in which `{0}`, `{1}`… stand for what varies. */
  messages: Record<string, string>;
  /** By the name of a field or a kind, as the API has it but with spaces. */
  terms: Record<string, string>;
  /** Patterns and their replacements, for words that merge with a value. `‸` marks where a value begins. */
  contractions: Record<string, string>;
}
type Values = Record<string, string | number | null | undefined>;

const LANGUAGES = ["en", ...TRANSLATED];

const chosen = stored<string | null>("language", null);
const base = (tag: string) => tag.split("-")[0];
const offered = (tag: string) => LANGUAGES.find((code) => code === tag || code === base(tag));

export const language = [chosen.value ?? "", ...navigator.languages].map(offered).find(Boolean) ?? "en";

export const isSwitched = chosen.value !== null;

/** The language with the browser's region, for numbers and dates. */
export const locale = navigator.languages.find((tag) => offered(tag) === language) ?? language;

export const translation: Translation = {
  texts: {},
  refusals: {},
  messages: {},
  terms: {},
  contractions: {},
};

/** Runs before the app's modules do, so they may call `t` for their constants. */
export async function loadLanguage(): Promise<void> {
  if (language === "en") return;
  Object.assign(translation, (await import(`./languages/${language}.json`)).default);
  document.documentElement.lang = language;
}

/** Choosing one reloads the page, since labels are put into words once. */
export const otherLanguages = () =>
  LANGUAGES.filter((code) => code !== language).map((code) => ({
    code,
    name: ownName(code),
    choose() {
      chosen.value = code;
      location.reload();
    },
  }));

function ownName(code: string): string {
  const name = new Intl.DisplayNames(code, { type: "language" }).of(code) ?? code;
  return name.replace(/^./, (first) => first.toLocaleUpperCase(code));
}

const PLACEHOLDER = /\{(\w+)\}/g;
const NUMBER = new Intl.NumberFormat(locale, { useGrouping: false, maximumFractionDigits: 6 });
const PLURALS = new Intl.PluralRules(language);
const AND = new Intl.ListFormat(language);

export const lookUp = <T>(table: Record<string, T>, key: string) =>
  Object.hasOwn(table, key) ? table[key] : undefined;

/** Fills the placeholders in one pass, so braces in a user's text stay as they are. */
export function fill(text: string, values?: Values): string {
  if (!values) return text;
  const rules = Object.entries(translation.contractions);
  const filled = text.replace(PLACEHOLDER, (_, name: string) => {
    const value = values[name] ?? "";
    return (rules.length ? "‸" : "") + (typeof value === "number" ? NUMBER.format(value) : value);
  });
  if (!rules.length) return filled;
  return rules
    .reduce((all, [from, to]) => all.replace(new RegExp(from, "g"), to), filled)
    .replaceAll("‸", "");
}

/** A text in the reader's language. What follows a `|` tells two meanings apart, and is never shown. */
export function t(english: string, values?: Values): string {
  const text = translation.texts[english];
  return fill(typeof text === "string" ? text : english.replace(/\|.*/, ""), values);
}

/** The form that goes with `amount`, which fills `{count}`. Language files list it under `other`. */
export function plural(amount: number, one: string, other: string, values?: Values): string {
  const forms = translation.texts[other];
  const text = typeof forms === "object" ? (forms[PLURALS.select(amount)] ?? forms.other) : undefined;
  return fill(text ?? (amount === 1 ? one : other), { count: amount.toLocaleString(locale), ...values });
}

/** A sentence with elements in it. */
export function rich(english: string, parts: Record<string, ComponentChildren>): ComponentChildren[] {
  return t(english)
    .split(PLACEHOLDER)
    .map((piece, at) => (at % 2 ? parts[piece] : piece));
}

/** A name from the API, such as `bag_slots`, in words. One that the language lacks stays as it is. */
export function term(code: string): string {
  const words = code.replaceAll("_", " ");
  return lookUp(translation.terms, words) ?? words;
}

export const allOf = (names: string[]) => AND.format(names);
