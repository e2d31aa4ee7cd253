/** The one rule by which typed words find things. worlds/core/search.py is its twin on the server. */

/** What a thing is found by: its name, or its name and then anything else. */
export type Texts = string | (string | null | undefined)[];

const APOSTROPHES = /[`\u00b4\u02b9\u02bb\u02bc\u2018\u2019\u201b\u2032\uff07]/g;
// Latin, Greek and Cyrillic accents, and Hebrew and Arabic vowel points. Other scripts spell with their marks.
const ACCENTS = /[\u0300-\u036f]|[\u05b0-\u05bd]|\u05c1|\u05c2|[\u064b-\u0652]/g;
const LETTERS: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  ı: "i",
  ς: "σ",
};
// Spaces and punctuation, but for the plus of "+1".
const WORD = /[^\s!-*,-/:-@[-`{-~\u00a1\u00ab\u00bb\u00bf\u2010-\u2027\u3001\u3002]+/g;

function fold(text: string): string {
  const plain = text.replace(APOSTROPHES, "'").normalize("NFKD").replace(ACCENTS, "").toLowerCase();
  return plain.replace(/[^ -~]/g, (letter) => LETTERS[letter] ?? letter);
}

const wordsOf = (folded: string): string[] => folded.match(WORD) ?? [];
const bare = (folded: string) => folded.replaceAll("'", "");
/** An apostrophe may join or part: "l'epee" holds "epee", and "smith's" holds "smiths". */
const wholeWords = (folded: string) => [...wordsOf(folded), ...wordsOf(bare(folded))];

/** Ranks a thing from 0, the best, to 5; or null if it lacks a word of the search. */
export function ranker(search: string): (texts: Texts) => number | null {
  const sought = bare(fold(search));
  const terms: string[] = sought.match(WORD) ?? sought.match(/\S+/g) ?? [];
  const allIn = (within: string | string[]) => terms.every((term) => within.includes(term));
  return (texts) => {
    if (!terms.length) return 0;
    const parts = [texts].flat();
    const everything = fold(parts.join(" "));
    if (!allIn(bare(everything))) return null;
    const name = fold(parts[0] ?? "");
    const inName = wholeWords(name);
    if (wordsOf(bare(name)).join(" ") === terms.join(" ")) return 0;
    if (allIn(inName)) return 1;
    if (terms.every((term) => inName.some((word) => word.startsWith(term)))) return 2;
    if (allIn(wholeWords(everything))) return 3;
    return allIn(bare(name)) ? 4 : 5;
  };
}

/** The things that a search finds, the best first. Equals keep their order. */
export function found<T>(things: T[], search: string, texts: (thing: T) => Texts): T[] {
  if (!search) return things;
  const rankOf = ranker(search);
  return bestFirst(things.map((thing) => ({ thing, rank: rankOf(texts(thing)) }))).map(({ thing }) => thing);
}

export function bestFirst<T extends { rank: number | null }>(ranked: T[]): T[] {
  return ranked.filter(({ rank }) => rank !== null).sort((a, b) => Number(a.rank) - Number(b.rank));
}
