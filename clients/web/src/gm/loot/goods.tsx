/** Choosing several things from the catalogue inside a form. */
import { X } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Definition, PackLine } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { found } from "../../search";
import { IconButton, SearchBox, useFieldValue } from "../../ui";
import type { FieldProps } from "../../ui/form";
import { DefinitionLabel } from "../catalogue/list";

const MOST_OFFERED = 5;

export const definitionNames = (world: World) =>
  new Map(world.list("item_definitions").map(({ item_key, display_name }) => [item_key, display_name]));

/** Offers the best matches as one types. Enter picks the first, and the box is then ready for the next. */
export function DefinitionSearch({ onPick }: { onPick: (definition: Definition) => void }) {
  const definitions = useWorld().list("item_definitions");
  const [search, setSearch] = useState("");
  const best = search
    ? found(definitions, search, (one) => [one.display_name, one.category]).slice(0, MOST_OFFERED)
    : [];
  const pick = (definition?: Definition) => {
    if (!definition) return;
    onPick(definition);
    setSearch("");
  };
  return (
    <div>
      <SearchBox
        label={t("Add from the catalogue")}
        value={search}
        onChange={setSearch}
        onEnter={() => pick(best[0])}
      />
      {best.map((one) => (
        <button
          key={one.id}
          type="button"
          class="list-row"
          aria-label={one.display_name}
          onClick={() => pick(one)}
        >
          <DefinitionLabel definition={one} />
        </button>
      ))}
      {search && !best.length && <small>{t("Nothing in the catalogue matches.")}</small>}
    </div>
  );
}

/** Gives a list of `{item_key, quantity}`. */
export function GoodsField({ name, label, hint, initial = [] }: FieldProps & { initial?: PackLine[] }) {
  const names = definitionNames(useWorld());
  const [lines, setLines] = useFieldValue(
    name,
    initial.map(({ item_key, quantity }) => ({ item_key, text: `${quantity ?? 1}` })),
    (typed) => typed.map(({ item_key, text }) => ({ item_key, quantity: Number(text) })),
  );
  const add = ({ item_key, bundle = 1 }: Definition) => {
    const at = lines.findIndex((line) => line.item_key === item_key);
    const line = { item_key, text: `${Number(lines[at]?.text ?? 0) + bundle}` };
    setLines(at < 0 ? [...lines, line] : lines.with(at, line));
  };
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      {lines.map(({ item_key, text }, at) => (
        <div key={item_key} class="row goods-line">
          <span class="grow truncate">{names.get(item_key)}</span>
          <input
            type="number"
            required
            min={1}
            aria-label={t("How many of {name}", { name: names.get(item_key) })}
            value={text}
            onInput={(event) => setLines(lines.with(at, { item_key, text: event.currentTarget.value }))}
          />
          <IconButton
            small
            icon={X}
            label={t("Remove {name}", { name: names.get(item_key) })}
            onClick={() => setLines(lines.toSpliced(at, 1))}
          />
        </div>
      ))}
      <DefinitionSearch onPick={add} />
      {hint && <small>{hint}</small>}
    </fieldset>
  );
}
