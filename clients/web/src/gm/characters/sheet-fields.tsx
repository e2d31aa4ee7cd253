import { useState } from "preact/hooks";
import type { Body, Sheet } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { AttributesField, MoneyField, NumberField, SelectField } from "../../ui";
import { AbilitiesField, NotesField, optionsOf, PictureField } from "../parts/fields";
import { Folded } from "../parts/layout";

export function visionInWords(vision: number): string {
  return (
    [t("Misses almost nothing"), t("Sharp-eyed"), t("Ordinary eyes"), t("Inattentive"), t("Oblivious")][
      vision >> 1
    ] ?? ""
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
        label={t("Vision")}
        slider
        min={0}
        max={9}
        initial={vision}
        onChange={setVision}
        hint={t(
          "{sight}. They spot a hidden thing if its visibility is over {vision}. Slide left, and they spot more.",
          { sight: visionInWords(vision), vision },
        )}
      />
      {!inPlay && <MoneyField name="purse" label={t("Purse")} initial={sheet?.purse} />}
      <AttributesField
        name="attributes"
        label={t("Attributes")}
        hint={t("Whatever your game keeps track of, such as Strength or Hit points.")}
        initial={sheet?.attributes}
      />
      <Folded title={t("Picture, abilities, bag and notes")} open={!!sheet}>
        <PictureField initial={sheet?.avatar_url} />
        <AbilitiesField initial={sheet?.capacities} />
        <NumberField
          name="bag_slots"
          label={t("Bag slots")}
          required
          min={0}
          initial={sheet?.bag_slots ?? 40}
        />
        <NumberField
          name="carry_limit"
          label={t("Carry limit, in {weight_unit}", { weight_unit: world.info.weight_unit })}
          hint={t("Passing it shows, and stops nothing.")}
          placeholder={t("No limit")}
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
      label={t("Loot table")}
      hint={t("Rolled for each character made from this template.")}
      options={[{ value: "", label: t("None") }, ...tables]}
      initial={sheet?.loot_table_id}
    />
  );
}
