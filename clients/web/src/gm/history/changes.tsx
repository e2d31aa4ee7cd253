/** Changes to entities in plain words, for any kind of entity. */

import type { Allowance, Attributes, Holder, OfferSide } from "../../api/types";
import type { ArenaSettings } from "../../arena/types";
import { count, gameDate, humanize, money, plainValue, stackName } from "../../format";
import { plural, t, term } from "../../language";
import { useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { termsInWords } from "../../trade/words";
import { holderInWords, type NameOf } from "../items/holders";
import { definitionNames } from "../loot/goods";
import type { Change, Version } from "./names";

const MOST_SHOWN = 60;
const LONGEST_VALUE = 80;
const BOOKKEEPING =
  /^(id|key_cut|entrance_ids|noticer_ids|order|revision|acceptor_ids|haggled|about_id|.*_at)$/;
const LABELS: Record<string, string> = {
  holder: "",
  current_place_id: "",
  user_id: t("player"),
  gm_notes: t("your notes"),
  avatar_url: t("picture"),

  key_item_id: t("key"),
  freeze_on_open: t("trap"),
  is_open: t("open"),
  capacities: t("abilities"),
  current_date: t("date"),
  display_name: t("name"),
  hidden: t("secret"),
  exit_ids: t("exits"),
  identity: t("true nature"),
  loot_table_id: t("loot table"),
  "arena.enabled": t("arena open"),
  "arena.lobby_seconds": t("seconds in the lobby"),
  "arena.match_seconds": t("seconds of a match"),
  "arena.winner.money": t("winner's money"),
  "arena.winner.stamps": t("winner's stamps"),
  "arena.survivor.money": t("other survivors' money"),
  "arena.survivor.stamps": t("other survivors' stamps"),
  "arena.prizes": t("arena prizes"),
};

/** A container's lid, a world's settings and free-form attributes count as fields of their own. */
function flattened({ container, settings, attributes, metadata, ...fields }: Version): Attributes {
  const { arena, ...own }: Attributes = { ...fields, ...container, ...settings };
  const { rewards, ...rules } = (arena ?? {}) as Partial<ArenaSettings>;
  return {
    ...attributes,
    ...metadata,
    ...own,
    ...under("arena", rules),
    ...under("arena.winner", rewards?.winner),
    ...under("arena.survivor", rewards?.survivor),
  };
}

const under = (prefix: string, values: object = {}) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [`${prefix}.${name}`, value]));

function valueInWords(world: World, name: NameOf, field: string, value: unknown): string {
  // History leaves out a setting that has its default.
  if (value == null && /^arena\..*(seconds|money|stamps)$/.test(field)) return t("the default");
  if (value == null || value === "" || (Array.isArray(value) && !value.length)) return t("none");
  if (field === "holder" && (value as Holder).type) return holderInWords(value as Holder, name);
  if (/^(purse|price|(arena\..*)?money)$/.test(field) && Number.isInteger(value))
    return money(Number(value), world.info.coins);
  if (field === "discounts")
    return (
      Object.entries(value)
        .map(([id, off]) => `${name(id)} ${off}%`)
        .join(", ") || t("none")
    );
  if (field === "allowance") {
    const { money: coins, items } = value as Allowance;
    const most = coins == null ? t("any money") : money(coins, world.info.coins);
    return `${most}, ${items == null ? t("any items") : plural(items, "{count} item", "{count} items")}`;
  }
  if (field === "arena.prizes" && Array.isArray(value)) {
    const names = definitionNames(world);
    return value
      .map(({ item_key, weight = 1 }) => `${names.get(item_key) ?? item_key} (${weight})`)
      .join(", ");
  }
  if (field === "sides") return termsInWords({ sides: value as OfferSide[], actor_id: null }, { world });
  if (field === "stash") return value === "none" ? t("none") : term(String(value));
  if (field === "identity") return (value as Version).name ?? "";
  if (field === "current_date") return gameDate(String(value));
  if (/_ids?$/.test(field))
    return [value]
      .flat()
      .map((id) => name(String(id)))
      .join(", ");
  const text = plainValue(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

function comings(name: NameOf, before: string[] = [], after: string[] = []): string {
  const only = (ids: string[], others: string[]) => ids.filter((id) => !others.includes(id)).map(name);
  return (
    [
      ...only(after, before).map((who) => t("{who} joins", { who })),
      ...only(before, after).map((who) => t("{who} leaves", { who })),
    ].join(", ") || t("members reordered")
  );
}

/** What differs between two versions, such as `purse from 5 gp to 3 gp`. */
export function differences(world: World, name: NameOf, { entity_type, before, after }: Change): string[] {
  const [old, now] = [flattened(before ?? {}), flattened(after ?? {})];
  return Object.keys({ ...old, ...now })
    .filter((field) => !BOOKKEEPING.test(field) && JSON.stringify(old[field]) !== JSON.stringify(now[field]))
    .map((field) => {
      if (entity_type === "group" && field === "character_ids")
        return comings(name, before?.character_ids, after?.character_ids);
      const absent = typeof (old[field] ?? now[field]) === "boolean" ? false : null;
      const [from, to] = [old[field], now[field]].map((value) =>
        valueInWords(world, name, field, value ?? absent),
      );
      const label = Object.hasOwn(LABELS, field) ? LABELS[field] : term(field);
      if (from === to) return label ? t("{label} changed", { label }) : t("moved within {to}", { to });
      return label
        ? t("{label} from {from} to {to}", { label, from, to })
        : t("from {from} to {to}", { from, to });
    });
}

function subjectOf(name: NameOf, { entity_type: kind, entity_id: id, before, after }: Change): string {
  const version = after ?? before ?? {};
  if (kind === "world") return t("The world");
  if (kind === "sheet") return t("{name}'s sheet", { name: name(id) });
  if (kind === "standing") return t("{name}'s line on the leaderboard", { name: name(id) });
  if (kind === "stash_line") return t("A line about {name} in a stash's log", { name: version.name });
  if (version.container?.is_body) return t("Body of {name}", { name: name(id) });
  if (kind === "item") return stackName(name(id), before && after ? 1 : version.quantity);
  if (version.name || version.display_name || version.sheet_id) return name(id);
  if (kind === "memory")
    return t("The memory “{text}”", { text: String(version.text).slice(0, LONGEST_VALUE) });
  if (kind === "shop") return t("{name}'s shop", { name: name(String(version.character_id)) });
  if (kind === "ware") return t("Stock of {item_key}", { item_key: String(version.item_key) });
  const about = version.item?.name ?? version.item_name ?? version.operation_id ?? version.code;
  return about ? `${humanize(kind)} (${about})` : humanize(kind);
}

interface Props {
  changes: Change[];
  name: NameOf;
  /** How many there are, where `changes` holds only the first. */
  total?: number;
  /** The words for something that appears, and for something that goes. */
  words: [string, string];
}

export function ChangeList({ changes, name, total = changes.length, words: [appears, goes] }: Props) {
  const world = useWorld();
  const describe = (change: Change) => {
    const { before, after } = change;
    if (!after)
      return before?.holder
        ? t("{goes} from {where}", { goes, where: holderInWords(before.holder, name) })
        : goes;
    if (!before)
      return after.holder
        ? t("{appears} in {where}", { appears, where: holderInWords(after.holder, name) })
        : appears;
    return differences(world, name, change).join("; ") || t("as it was");
  };
  return (
    <ul class="changes" aria-label={t("Changes")}>
      {changes.slice(0, MOST_SHOWN).map((change) => (
        <li key={change.entity_id} class={change.after ? (change.before ? "" : "appears") : "goes"}>
          <strong>{t("{subject}:", { subject: subjectOf(name, change) })}</strong> {describe(change)}
        </li>
      ))}
      {total > MOST_SHOWN && <li>{t("And {count} more.", { count: count(total - MOST_SHOWN) })}</li>}
    </ul>
  );
}
