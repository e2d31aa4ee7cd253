/** Picks an icon for a thing from its name and kind. It is given only what the viewer sees, so it tells no secret. */
import { ICON_WORDS } from "./icon-words";

export interface Look {
  icon: string;
  hue: number;
}

export const FALLBACK: Look = { icon: "cardboard-box-closed", hue: 75 };
/** "Potion of healing", "Rope, hempen" and "Clé du coffre" lead with their noun. */
const AFTER_THE_NOUN = /[,:(]|\s(?:of|to|for|with|and|or|de|du|des|a|au|aux|en|pour)\s|\sd['’]/;
/** Words that end compounds such as "Moonblade". Not just any word may: a herring is no ring. */
const ENDINGS =
  /(sword|blade|axe|bow|hammer|spear|knife|staff|shield|helm|mail|stone|book|berry|root|leaf|flower|fish|boat|horse|bag|box|pack)$/;

const plain = (text: string) =>
  text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/œ/g, "oe");
const singular = (word: string) => word.replace(/(..[^s])[sx]$/, "$1");
const wordsOf = (text: string) => (text.replace(/['’]s\b/g, "").match(/\p{L}+/gu) ?? []).map(singular);

const SURE = new Map<string, Look>();
const VAGUE = new Map<string, Look>();
const HUES = new Map<string, number>();
for (const [hue, entries] of Object.entries(ICON_WORDS)) {
  for (const entry of entries.split(",")) {
    const [icon = "", ...words] = entry.trim().split(/\s+/);
    const look = { icon, hue: Number(hue) };
    HUES.set(icon, look.hue);
    const namesItself = !icon.includes("-") && !words.some((word) => singular(word) === `?${singular(icon)}`);
    for (const word of namesItself ? [icon, ...words] : words) {
      (word.startsWith("?") ? VAGUE : SURE).set(wordsOf(word).join(" "), look);
    }
  }
}

/** The last word that is known, or the longest phrase that ends there: a "sword key" is a key. */
function lastKnown(words: string[], known: Map<string, Look>): Look | undefined {
  for (let end = words.length; end > 0; end--) {
    for (let start = Math.max(0, end - 3); start < end; start++) {
      const look = known.get(words.slice(start, end).join(" "));
      if (look) return look;
    }
  }
}

/** A phrase may span the parts of a name, as "Sac à dos" does, if it begins in the first. */
function leadingPhrase(words: string[], nounEnd: number): Look | undefined {
  const phrase = (length: number) => SURE.get(words.slice(nounEnd - 1, nounEnd - 1 + length).join(" "));
  return words.length > nounEnd ? (phrase(3) ?? phrase(2)) : undefined;
}

function suggestedBy(text: string): Look | undefined {
  const parts = plain(text).split(AFTER_THE_NOUN).map(wordsOf);
  const [noun = [], second = []] = parts;
  const inParts = (known: Map<string, Look>) => parts.map((words) => lastKnown(words, known)).find(Boolean);
  const endings = noun.map((word) => singular(word.match(ENDINGS)?.[0] ?? ""));
  return (
    leadingPhrase(wordsOf(plain(text)), noun.length) ??
    // "Case, map" is a map case.
    (second.length ? SURE.get(`${second.at(-1)} ${noun.at(-1)}`) : undefined) ??
    inParts(SURE) ??
    inParts(VAGUE) ??
    lastKnown(endings, SURE) ??
    lastKnown(endings, VAGUE)
  );
}

export function lookOf(thing: { name: string; type?: string | null; icon?: string | null }): Look {
  const suggested = suggestedBy(thing.name) ?? suggestedBy(thing.type ?? "") ?? FALLBACK;
  return thing.icon ? { icon: thing.icon, hue: HUES.get(thing.icon) ?? suggested.hue } : suggested;
}

/** The icons for a search: what it would suggest as a name, then those whose names have all its words. */
export function searchIcons(names: string[], search: string): string[] {
  const words = wordsOf(plain(search));
  if (!words.length) return [...HUES.keys()];
  const matches = names.filter((name) => words.every((word) => name.includes(word)));
  const whole = matches.filter((name) => words.every((word) => wordsOf(name).includes(word)));
  const suggested = suggestedBy(search);
  return [...new Set([...(suggested ? [suggested.icon] : []), ...whole, ...matches])];
}
