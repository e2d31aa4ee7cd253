// Finds the texts in the client's source: those that go through `t`, and those that should.
import { readdirSync, readFileSync } from "node:fs";
import { parse } from "@babel/parser";

const TRANSLATORS = ["t", "rich", "plural"];
/** Whatever stands in these props and keys is read by someone, even a single word in lower case. */
const SHOWN = /^(aria-label|aria-description|alt|title|label|hint|placeholder|submit|again|empty|warning)$/;
const NEVER_SHOWN =
  /^(class|d|viewBox|transform|preserveAspectRatio|key|seed|style|outline|lights|codes|accept|rel)$/;
const TAKES_CODE = /^(querySelector(All)?|closest|matchMedia|derive|hash|RegExp|get|startsWith|includes)$/;
/** Names of products, and code that reads like prose. */
const NOT_TEXT =
  /^(Worldkeep|\{\} · Worldkeep|Foundry VTT.*|D&D Beyond|Markdown|Open5e|Pathbuilder|Excel|Bearer .*|Authorization.*|\[mcp_servers.*|--(host|public-url) .*|CC BY 3\.0|Digit\{\}|d|https:\/\/…|item\.\*, world\.freeze|gem_cuts|discount \{\}|useWorld is .*|VS Code|Codex|Claude Desktop)$/s;
const WITHOUT_TEXT = /icon-words\.ts$/;

export const sources = () =>
  readdirSync("src", { recursive: true })
    .filter((path) => /\.tsx?$/.test(path) && !WITHOUT_TEXT.test(path))
    .map((path) => `src/${path}`)
    .sort();

const nameOf = (node) => node?.property?.name ?? node?.name ?? node?.value;

/** The prop or key whose value a literal is, through any `? :`, `??` and `&&`. */
function roleOf(node, [parent, ...above]) {
  if (parent.type === "JSXAttribute") return parent.name.name;
  if (parent.type === "ObjectProperty") return nameOf(parent.key);
  if (parent.type === "JSXElement" || parent.type === "JSXFragment") return "label";
  if (parent.type === "TemplateLiteral" && roleOf(parent, above) === "class") return "class";
  const passes = /^(JSXExpressionContainer|(Conditional|Logical|Array)Expression)$/.test(parent.type);
  return passes && parent.test !== node ? roleOf(parent, above) : undefined;
}

function isProse(text, node, parents) {
  const [parent] = parents;
  if (NOT_TEXT.test(text) || !/\p{L}/u.test(text) || parent.key === node) return false;
  if (/^(Import|Export|TSLiteral|SwitchCase)/.test(parent.type) || /^[=!]==$/.test(parent.operator))
    return false;
  if (parent.callee && TAKES_CODE.test(nameOf(parent.callee))) return false;
  const role = roleOf(node, parents) ?? "";
  if (NEVER_SHOWN.test(role)) return false;
  return SHOWN.test(role) || /^[A-Z][a-z]|^GMs?$|(^|\s)[a-z]{2,}[,:.]?\s|\s[a-z]{2,}[.!?]?$|\}'s /.test(text);
}

/** `texts` are the English keys; `bare` is prose outside `t`; `faults` are calls that cannot be translated. */
export function scan(path) {
  const code = readFileSync(path, "utf8");
  const plugins = path.endsWith("x") ? ["typescript", "jsx"] : ["typescript"];
  const found = { code, texts: [], bare: [], faults: [] };
  const keys = new Set();
  const noteCall = (node) => {
    const isPlural = node.callee.name === "plural";
    const forms = isPlural ? node.arguments.slice(1, 3) : node.arguments.slice(0, 1);
    if (forms.some(({ type }) => type !== "StringLiteral"))
      return found.faults.push({ node, text: "The text must be written out in the call" });
    for (const form of forms) keys.add(form);
    const given = node.arguments[isPlural ? 3 : 1]?.properties?.map(({ key }) => key?.name) ?? [];
    const text = forms.at(-1).value;
    for (const name of placeholders(text))
      if (!given.includes(name) && !(isPlural && name === "count"))
        found.faults.push({ node, text: `Nothing fills {${name}}` });
    found.texts.push({ text, isPlural });
  };
  const visit = (node, parents) => {
    const isOwn = path.endsWith("src/language.ts");
    if (node.type === "CallExpression" && TRANSLATORS.includes(node.callee.name) && !isOwn) noteCall(node);
    if (node.type === "JSXText") {
      const text = node.value.trim();
      if (/\p{L}/u.test(text) && !NOT_TEXT.test(text)) found.bare.push({ node, parents, text });
    } else if (/^(String|Template)Literal$/.test(node.type) && !keys.has(node)) {
      const text = node.value ?? node.quasis.map(({ value }) => value.cooked).join("{}");
      if (isProse(text, node, parents)) found.bare.push({ node, parents, text });
    }
    for (const child of Object.values(node).flat()) if (child?.type) visit(child, [node, ...parents]);
  };
  visit(parse(code, { sourceType: "module", plugins, attachComment: false }).program, []);
  return found;
}

export const placeholders = (text) =>
  [...new Set([...text.matchAll(/\{(\w+)\}/g)].map(([, name]) => name))].sort();
