/** An item's metadata as a reader would say it. `server/mcp/words.py` does the same for agents. */
import type { Attributes } from "../api/types";
import { t } from "../language";

const MACHINERY = new Set(["index", "key", "slug", "url", "permalink"]);

/** Nested values become text, and another site's own references are left out. */
export function inWords(metadata: Attributes | null | undefined): Attributes {
  // The SRD's `quantity` is its bundle, which would pass for the stack's size.
  const isFromSrd = typeof metadata?.url === "string" && metadata.url.startsWith("/api/");
  const said = Object.entries(metadata ?? {})
    .filter(([name]) => !(isFromSrd && name === "quantity"))
    .filter(
      ([name, value]) =>
        !name.startsWith("document__") && !(typeof value === "string" && value.startsWith("/api/")),
    )
    .map(([name, value]) => [name, words(value)]);
  return Object.fromEntries(said.filter(([, text]) => text));
}

function words(value: unknown): string {
  if (Array.isArray(value)) return value.map(words).filter(Boolean).join(", ");
  if (typeof value === "boolean") return value ? t("yes") : t("no");
  if (value === null || typeof value !== "object") return String(value ?? "");
  // Only beside a name is a key or an address a mere reference.
  const entries = Object.entries(value)
    .filter(([name]) => !("name" in value && MACHINERY.has(name)))
    .map(([name, each]) => [name, words(each)] as const);
  const { name, damage_dice, damage_type = "", quantity, unit, item = "" } = Object.fromEntries(entries);
  const shape = entries.map(([name]) => name).sort();
  switch (shape.join(" ")) {
    case "name":
      return name ?? "";
    case "damage_dice damage_type":
      return `${damage_dice} ${damage_type.toLowerCase()}`;
    case "quantity unit":
      return `${quantity} ${unit}`;
    case "item quantity":
      return quantity === "1" ? item : `${quantity} × ${item}`;
  }
  return entries.flatMap(([name, text]) => (text ? [`${name.replaceAll("_", " ")} ${text}`] : [])).join(", ");
}
