import { useState } from "preact/hooks";
import type { Body, Sheet } from "../../api/types";
import { useWorld } from "../../live/hooks";
import { AttributesField, MoneyField, NumberField, SelectField } from "../../ui";
import { AbilitiesField, NotesField, optionsOf, PictureField } from "../parts/fields";
import { Folded } from "../parts/layout";

export function visionInWords(vision: number): string {
  return (
    ["Misses almost nothing", "Sharp-eyed", "Ordinary eyes", "Inattentive", "Oblivious"][vision >> 1] ?? ""
  );
}

export type SheetValues = Omit<Body<"POST /worlds/{world_id}/sheets">, "purse"> & { purse?: number | null };

/** A purse whose boxes were left empty holds nothing. */
export const sheetBody = <Values extends Partial<SheetValues>>({ purse, ...fields }: Values) => ({
  ...fields,
  purse: purse === null ? 0 : purse,
});

/** All of a sheet but its name. A purse that is in play is adjusted, with a reason, and not typed over. */
export function SheetFields({ sheet, inPlay }: { sheet?: Sheet; inPlay?: boolean }) {
  const world = useWorld();
  const [vision, setVision] = useState(sheet?.vision ?? 5);
  return (
    <>
      <NumberField
        name="vision"
        label="Vision"
        slider
        min={0}
        max={9}
        initial={vision}
        onChange={setVision}
        hint={`${visionInWords(vision)}. They spot a hidden thing if its visibility is over ${vision}. Slide left, and they spot more.`}
      />
      {!inPlay && <MoneyField name="purse" label="Purse" initial={sheet?.purse} />}
      <AttributesField
        name="attributes"
        label="Attributes"
        hint="Whatever your game keeps track of, such as Strength or Hit points."
        initial={sheet?.attributes}
      />
      <Folded title="Picture, abilities, bag and notes" open={!!sheet}>
        <PictureField initial={sheet?.avatar_url} />
        <AbilitiesField initial={sheet?.capacities} />
        <NumberField name="bag_slots" label="Bag slots" required min={0} initial={sheet?.bag_slots ?? 40} />
        <NumberField
          name="carry_limit"
          label={`Carry limit, in ${world.info.weight_unit}`}
          hint="Passing it shows, and stops nothing."
          placeholder="No limit"
          min={0}
          step="any"
          initial={sheet?.carry_limit}
        />
        <NotesField initial={sheet?.gm_notes} />
      </Folded>
    </>
  );
}

export function LootTableField({ sheet }: { sheet?: Sheet }) {
  const tables = optionsOf(useWorld().list("loot_tables"));
  if (!tables.length) return null;
  return (
    <SelectField
      name="loot_table_id"
      label="Loot table"
      hint="Rolled for each character made from this template."
      options={[{ value: "", label: "None" }, ...tables]}
      initial={sheet?.loot_table_id}
    />
  );
}
