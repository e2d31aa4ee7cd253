/** Picks many things from the catalogue in one go: a click or Enter adds one, and the picker stays. */
import { ListPlus, SearchX, SlidersHorizontal, X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Definition } from "../../api/types";
import { count, humanize } from "../../format";
import { useWorld } from "../../live/hooks";
import { found } from "../../search";
import { Badge, Button, Empty, IconButton, SearchBox, VirtualList } from "../../ui";
import { Caption } from "../parts/layout";
import { codesOf } from "./definitions";
import { DefinitionLabel } from "./list";
import "./basket.css";
import { locale, t } from "../../language";

const MOST_ADDED_AT_ONCE = 200;
const collator = new Intl.Collator(locale, { numeric: true });

export interface BasketLine {
  item_key: string;
  quantity: number | null;
  collection?: string | null;
  quality_level?: string | null;
}

interface Props<Line> {
  /** The heading over what has been picked. */
  label: string;
  lines: Line[];
  onChange: (lines: Line[]) => void;
  newLine: (definition: Definition) => Line;
  /** What an empty quantity means. Without it, each line needs one. */
  noQuantity?: string;
  /** More ways to fill the basket, beside its heading. */
  actions?: ComponentChildren;
  /** A few words under a line's name. */
  note?: (line: Line, definition: Definition) => string;
  /** A line's further fields, which unfold. */
  more?: (line: Line, change: (fields: Partial<Line>) => void, definition: Definition) => ComponentChildren;
}

export function Basket<Line extends BasketLine>(props: Props<Line>) {
  const { label, lines, onChange, newLine } = props;
  const definitions = useWorld().list("item_definitions");
  const [search, setSearch] = useState("");
  const [category, setCategory] = useState("");
  const { all, byKey, categories } = useMemo(
    () => ({
      all: definitions.toSorted((a, b) => collator.compare(a.display_name, b.display_name)),
      byKey: new Map(definitions.map((one) => [one.item_key, one])),
      categories: [...new Set(definitions.flatMap((one) => one.category ?? []))].sort(collator.compare),
    }),
    [definitions],
  );
  const rows = useMemo(() => {
    const inCategory = category ? all.filter((one) => one.category === category) : all;
    return found(inCategory, search, (one) => [one.display_name, one.category, one.item_key]);
  }, [all, category, search]);
  const picked = new Set(lines.map(({ item_key }) => item_key));
  const add = (definition: Definition) => {
    const at = lines.findIndex(
      (line) => line.item_key === definition.item_key && !line.quality_level && !line.collection,
    );
    const line = lines[at];
    if (!line) onChange([...lines, newLine(definition)]);
    else if (line.quantity !== null)
      onChange(lines.with(at, { ...line, quantity: line.quantity + (definition.bundle ?? 1) }));
  };
  const addBestOnEnter = (event: KeyboardEvent) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    if (!search || !rows[0]) return;
    add(rows[0]);
    setSearch("");
  };
  const unpicked = rows.filter(({ item_key }) => !picked.has(item_key));
  const mayAddAll = (category || search) && unpicked.length > 1 && unpicked.length <= MOST_ADDED_AT_ONCE;
  // The newest line is brought into view, but a basket that opens full starts at its top.
  const known = useRef(lines.length);
  const showNewest = (list: HTMLElement | null) => {
    if (!list) return;
    if (lines.length > known.current) list.scrollTop = list.scrollHeight;
    known.current = lines.length;
  };
  return (
    <div class="basket">
      <div class="stack">
        <div class="row basket-filters">
          <search class="grow" onKeyDown={addBestOnEnter}>
            <SearchBox label={t("Search the catalogue")} value={search} onChange={setSearch} />
          </search>
          {categories.length > 1 && (
            <select
              aria-label={t("Category")}
              value={category}
              onInput={(event) => setCategory(event.currentTarget.value)}
            >
              <option value="">{t("All categories")}</option>
              {categories.map((each) => (
                <option key={each} value={each}>
                  {humanize(each)}
                </option>
              ))}
            </select>
          )}
        </div>
        {rows.length ? (
          <VirtualList label={t("The catalogue")} rows={rows} rowKey={({ id }) => id}>
            {(one) => (
              <button type="button" class="list-row" aria-label={one.display_name} onClick={() => add(one)}>
                <DefinitionLabel definition={one} />
                {picked.has(one.item_key) && <Badge tone="good">{t("Added")}</Badge>}
              </button>
            )}
          </VirtualList>
        ) : (
          <Empty icon={SearchX} title={all.length ? t("Nothing matches") : t("The catalogue is empty")} />
        )}
        {mayAddAll && (
          <Button small icon={ListPlus} onClick={() => onChange([...lines, ...unpicked.map(newLine)])}>
            {t("Add all {count}", { count: count(unpicked.length) })}
          </Button>
        )}
      </div>
      <section class="stack" aria-label={label}>
        <div class="row wrap">
          <h3 class="eyebrow grow" aria-live="polite">
            {lines.length ? `${label} (${count(lines.length)})` : label}
          </h3>
          {props.actions}
        </div>
        {!lines.length && (
          <p class="muted">{t("Pick from the catalogue, or type a name and press Enter.")}</p>
        )}
        <ul class="basket-lines" ref={showNewest}>
          {lines.map((line, at) => {
            const definition = byKey.get(line.item_key);
            return (
              definition && (
                <Row
                  key={`${line.item_key} ${at}`}
                  {...props}
                  line={line}
                  definition={definition}
                  change={(fields) => onChange(lines.with(at, { ...line, ...fields }))}
                  remove={() => onChange(lines.toSpliced(at, 1))}
                />
              )
            );
          })}
        </ul>
      </section>
    </div>
  );
}

interface RowProps<Line> extends Props<Line> {
  line: Line;
  definition: Definition;
  change: (fields: Partial<Line>) => void;
  remove: () => void;
}

function Row<Line extends BasketLine>({
  line,
  definition,
  change,
  remove,
  noQuantity,
  note,
  more,
}: RowProps<Line>) {
  const world = useWorld();
  const [isOpen, setOpen] = useState(false);
  const name = definition.display_name;
  const set = (fields: Partial<BasketLine>) => change(fields as Partial<Line>);
  const variants = (
    [
      ["quality_level", t("Quality of {name}", { name }), definition.quality_levels_classifier],
      ["collection", t("Collection of {name}", { name }), definition.collections_classifier],
    ] as const
  ).flatMap(([field, label, classifier]) => {
    const codes = codesOf(world, classifier ?? field);
    return codes.length ? [{ field, label, codes }] : [];
  });
  const notes = [
    ...variants.map(({ field }) => line[field] && humanize(line[field])),
    note?.(line, definition),
  ];
  return (
    <li>
      <div class="row">
        <Caption name={name}>{notes.filter(Boolean).join(" · ")}</Caption>
        <input
          type="number"
          class="how-many"
          aria-label={t("How many of {name}", { name })}
          min={noQuantity ? 0 : 1}
          required={!noQuantity}
          placeholder={noQuantity}
          value={line.quantity ?? ""}
          onInput={({ currentTarget: { value } }) => set({ quantity: value === "" ? null : Number(value) })}
        />
        {(more || variants.length > 0) && (
          <IconButton
            small
            icon={SlidersHorizontal}
            label={t("Options for {name}", { name })}
            pressed={isOpen}
            onClick={() => setOpen(!isOpen)}
          />
        )}
        <IconButton small icon={X} label={t("Remove {name}", { name })} onClick={remove} />
      </div>
      {isOpen && (
        <div class="stack basket-more">
          {variants.map(({ field, label, codes }) => (
            <select
              key={field}
              aria-label={label}
              value={line[field] ?? ""}
              onInput={(event) => set({ [field]: event.currentTarget.value || null })}
            >
              <option value="">{field === "collection" ? t("No collection") : t("Standard quality")}</option>
              {codes.map((code) => (
                <option key={code} value={code}>
                  {humanize(code)}
                </option>
              ))}
            </select>
          ))}
          {more?.(line, change, definition)}
        </div>
      )}
    </li>
  );
}
