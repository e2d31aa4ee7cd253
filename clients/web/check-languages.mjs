// Fails on text that does not go through `t`, and on a language file that does not fit the source.
import { readdirSync, readFileSync } from "node:fs";
import { placeholders, scan, sources } from "./texts.mjs";

process.chdir(import.meta.dirname);
const read = (path) => readFileSync(path, "utf8");
const problems = [];

/** Whether each English text is a plural. */
const english = new Map();
for (const path of sources()) {
  const { texts, bare, faults } = scan(path);
  for (const { text, isPlural } of texts) english.set(text, isPlural);
  for (const { node, text } of bare) problems.push(`${path}:${node.loc.start.line}: Not in t(): "${text}"`);
  for (const { node, text } of faults) problems.push(`${path}:${node.loc.start.line}: ${text}`);
}

// The library makes the last two itself.
const codes = [...read("../../server/api/error_codes.txt").trim().split("\n"), "unreachable", "unknown"];

/** The source of the server and the library, with strings that run over several lines joined up. */
const refusers = ["../../server", "../../worlds", "../typescript/src"]
  .flatMap((root) => readdirSync(root, { recursive: true }).map((path) => `${root}/${path}`))
  .filter((path) => /\.(py|ts)$/.test(path))
  .map(read)
  .join("\n")
  .replace(/["']\n\s*f?["']/g, "");

function compareKeys(complain, wanted, table) {
  for (const key of wanted) if (!Object.hasOwn(table, key)) complain(`lacks "${key}"`);
  for (const key of Object.keys(table)) if (!wanted.includes(key)) complain(`has "${key}" in excess`);
}

for (const file of readdirSync("src/languages")) {
  const complain = (problem) => problems.push(`src/languages/${file} ${problem}`);
  const { texts, refusals, messages } = JSON.parse(read(`src/languages/${file}`));
  const { pluralCategories } = new Intl.PluralRules(file.replace(".json", "")).resolvedOptions();
  const comparePlaceholders = (key, text, optional) => {
    const [wanted, given] = [key, text].map((each) => placeholders(each).filter((name) => name !== optional));
    if (!text || wanted.join() !== given.join()) complain(`is empty or has other placeholders for "${key}"`);
  };
  compareKeys(complain, [...english.keys()], texts);
  compareKeys(complain, codes, refusals);
  for (const [key, text] of Object.entries(texts)) {
    const isPlural = typeof text === "object";
    if (english.has(key) && english.get(key) !== isPlural)
      complain(`must ${isPlural ? "not " : ""}give plural forms for "${key}"`);
    if (isPlural && !(text.other && Object.keys(text).every((form) => pluralCategories.includes(form))))
      complain(`needs the form "other", and none but ${pluralCategories}, for "${key}"`);
    for (const [form, words] of Object.entries(isPlural ? text : { other: text }))
      comparePlaceholders(key, words, form === "other" ? undefined : "count");
  }
  for (const [key, text] of Object.entries(messages)) {
    comparePlaceholders(key, text);
    if (!key.split(/\{\d\}/).every((words) => refusers.includes(words.replace(/\.$/, ""))))
      complain(`has a message that the server does not send: "${key}"`);
  }
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.length ? 1 : 0;
