import { useRef, useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Body, Character, Goods, Sheet } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { Form, NumberField, openDialog, SelectField, TextField, toast } from "../../ui";
import { GoodsField } from "../loot/goods";
import { NameField, optionsOf } from "../parts/fields";
import { openPlaceForm } from "../places/form";
import { placeOptions } from "./moving";
import { SheetFields, type SheetValues, sheetBody } from "./sheet-fields";

const NPC = "NPC";

/** Templates, and sheets that serve no character. */
export function spareSheets(world: World): Sheet[] {
  const used = new Set(world.list("characters").map(({ sheet_id }) => sheet_id));
  return world.list("sheets").filter(({ id }) => !used.has(id));
}

const memberOptions = (world: World) =>
  optionsOf(world.list("members").map(({ user_id, display_name }) => ({ id: user_id, name: display_name })));

const isKit = ({ name }: { name: string }) => /^(kit|équipement)\b/i.test(name);

/** Goblin counts as 1 and Goblin 3 as 3. It is 0 if nobody has the name. */
function highestNumber(world: World, stem: string): number {
  return world.list("characters").reduce((highest, { name }) => {
    const number =
      name === stem ? 1 : name.startsWith(stem) && name.slice(stem.length).match(/^ (\d{1,6})$/)?.[1];
    return Math.max(highest, Number(number) || 0);
  }, 0);
}

interface Preset {
  placeId?: string;
  userId?: string;
  sheetId?: string;
}

export function openNewCharacter(world: World, preset: Preset = {}) {
  if (world.list("places").length)
    return void openDialog(t("New character"), () => <NewCharacter {...preset} />);
  openPlaceForm(world);
  toast(t("A character needs somewhere to stand, so make a place first."));
}

type NewValues = SheetValues & {
  player: string | null;
  current_place_id: string;
  source?: string | null;
  count?: number;
  gear?: Goods[];
  kit?: string | null;
};
type Edits = Body<"PATCH /sheets/{sheet_id}"> & Body<"PATCH /characters/{character_id}">;

function NewCharacter({ placeId, userId, sheetId }: Preset) {
  const world = useWorld();
  const [sourceId, setSourceId] = useState(sheetId);
  const source = world.get("sheets", sourceId);
  const spare = spareSheets(world);
  // Kept, so that trying again after a refusal does not write a second sheet.
  const written = useRef<Sheet | null>(null);
  const made = useRef<{ id: string; hasGear: boolean; hasKit: boolean }[]>([]);
  const numbered = useRef(0);
  const [isNpc, setIsNpc] = useState(!userId || userId === world.userId);

  const write = async (fields: Body<"POST /worlds/{world_id}/sheets">) => {
    const saving = written.current
      ? api.patch(`/sheets/${written.current.id}`, fields)
      : api.post(`${world.path}/sheets`, fields);
    written.current = await saving;
    return written.current;
  };
  const create = async ({
    player,
    current_place_id,
    source: _,
    count = 1,
    gear,
    kit,
    ...fields
  }: NewValues) => {
    const stem = fields.name ?? source?.name ?? "";
    // A second batch of bandits goes on from the numbers of the first.
    if (!made.current.length) numbered.current = player === NPC ? highestNumber(world, stem) : 0;
    const nextName = () => {
      const number = numbered.current + made.current.length + 1;
      return number > 1 ? `${stem} ${number}` : stem;
    };
    const sheet =
      source ??
      (made.current.length ? written.current : null) ??
      (await write(sheetBody({ ...fields, name: nextName() })));
    // A template's loot table is rolled anew for each. Anyone else is made once and copied.
    const separately = (sheet.loot_table_id || kit) && sheet.is_template ? count : 1;
    while (made.current.length < separately) {
      const { id } = await api.post(`${world.path}/characters`, {
        sheet_id: sheet.id,
        name: sheet.is_template ? nextName() : null,
        type: player === NPC ? "NPC" : "PC",
        user_id: player === NPC ? null : player,
        current_place_id,
      });
      made.current.push({ id, hasGear: false, hasKit: false });
    }
    for (const one of made.current) {
      if (one.hasGear || !gear?.length) continue;
      await api.post("/grants", { to: { type: "character_bag", id: one.id }, items: gear });
      one.hasGear = true;
    }
    for (const one of made.current) {
      if (one.hasKit || !kit) continue;
      await api.post(`/loot-tables/${kit}/roll`, { to: { type: "character_bag", id: one.id } });
      one.hasKit = true;
    }
    if (count > separately)
      await api.post(`/characters/${made.current[0]?.id}/duplicate`, { count: count - separately });
  };
  const players = [
    { value: NPC, label: t("You, as an NPC") },
    ...memberOptions(world).filter(({ value }) => value !== world.userId),
    { value: "", label: t("A player who joins later") },
  ];
  const tables = world.list("loot_tables");
  const partyPlace = world.list("characters").find(({ type }) => type === "PC")?.current_place_id;
  const openPlace = world.list("places").find(({ hidden }) => !hidden)?.id;
  return (
    <Form submit={t("Create character")} onSubmit={create}>
      {source?.is_template !== false && (
        <TextField
          name="name"
          label={t("Name")}
          required={!source}
          placeholder={source?.name ?? t("Wren Ashdown")}
        />
      )}
      <div class="columns">
        <SelectField
          name="player"
          label={t("Played by")}
          options={players}
          initial={userId}
          onChange={(player) => setIsNpc(player === NPC)}
        />
        <SelectField
          name="current_place_id"
          label={t("Starts in")}
          options={optionsOf(world.list("places"))}
          initial={placeId ?? partyPlace ?? openPlace}
        />
      </div>
      {spare.length > 0 && (
        <SelectField
          name="source"
          label={t("Start from")}
          options={[{ value: "", label: t("A blank sheet") }, ...optionsOf(spare)]}
          initial={sheetId}
          onChange={setSourceId}
        />
      )}
      {isNpc && <NumberField name="count" label={t("How many")} required min={1} max={100} initial={1} />}
      {tables.length > 0 && (
        <SelectField
          name="kit"
          label={t("Starting kit")}
          hint={t("Any loot table will do. Its things go in the bag, and its coins in the purse.")}
          options={[
            { value: "", label: t("None") },
            ...optionsOf(tables.filter(isKit)),
            ...optionsOf(tables.filter((table) => !isKit(table))),
          ]}
        />
      )}
      {world.list("item_definitions").length > 0 && <GoodsField name="gear" label={t("Gear")} />}
      {!source && <SheetFields />}
    </Form>
  );
}

export function openCharacterEditor(world: World, character: Character) {
  const sheet = world.get("sheets", character.sheet_id);
  const save = async (_: Edits, { user_id, current_place_id, ...fields }: Edits) => {
    if (Object.keys(fields).length) await api.patch(`/sheets/${character.sheet_id}`, fields);
    if (user_id !== undefined || current_place_id !== undefined)
      await api.patch(`/characters/${character.id}`, { user_id, current_place_id });
  };
  const players = [
    { value: "", label: character.type === "NPC" ? t("You, as an NPC") : t("Nobody yet") },
    ...memberOptions(world),
  ];
  openDialog(t("Edit {name}", { name: character.name }), () => (
    <Form submit={t("Save")} onSubmit={save}>
      <NameField initial={character.name} />
      <div class="columns">
        <SelectField name="user_id" label={t("Played by")} options={players} initial={character.user_id} />
        <SelectField
          name="current_place_id"
          label={t("Place")}
          options={placeOptions(world)}
          initial={character.current_place_id ?? ""}
        />
      </div>
      <SheetFields sheet={sheet} inPlay />
    </Form>
  ));
}
