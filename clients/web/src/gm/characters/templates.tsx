import { Copy, Pencil, Plus, Stamp, UserPlus } from "lucide-preact";
import { api } from "../../api/http";
import type { Sheet } from "../../api/types";
import { money } from "../../format";
import { useWorld } from "../../live/hooks";
import { byName, type World } from "../../live/world";
import { Avatar, Button, CheckField, Empty, Form, openDialog, Panel, SearchList } from "../../ui";
import { deleteEntry } from "../parts/deleting";
import { NameField } from "../parts/fields";
import { Caption, MoreButton } from "../parts/layout";
import { openNewCharacter, spareSheets } from "./form";
import { LootTableField, SheetFields, type SheetValues, sheetBody, visionInWords } from "./sheet-fields";

function openSheetForm(world: World, sheet?: Sheet) {
  const save = (values: SheetValues, changed: Partial<SheetValues>) =>
    sheet
      ? api.patch(`/sheets/${sheet.id}`, sheetBody(changed))
      : api.post(`${world.path}/sheets`, sheetBody(values));
  openDialog(sheet ? `Edit ${sheet.name}` : "New template", () => (
    <Form submit={sheet ? "Save" : "Create template"} onSubmit={save}>
      <NameField initial={sheet?.name} placeholder="Town guard" />
      <CheckField
        name="is_template"
        label="Use it for many characters"
        hint="Each gets a copy. Without this, it is a sheet that waits for one character."
        initial={sheet?.is_template ?? true}
      />
      <LootTableField sheet={sheet} />
      <SheetFields sheet={sheet} />
    </Form>
  ));
}

export function Templates() {
  const world = useWorld();
  const add = (
    <Button small icon={Plus} onClick={() => openSheetForm(world)}>
      New template
    </Button>
  );
  const empty = (
    <Empty icon={Stamp} title="No templates yet">
      Write a goblin once and make a dozen. Every character made from a template gets its own copy.
    </Empty>
  );
  return (
    <Panel title="Templates" actions={add}>
      <SearchList
        label="Templates"
        rows={spareSheets(world).toSorted(byName)}
        rowKey={({ id }) => id}
        text={({ name }) => name}
        empty={empty}
      >
        {(sheet) => <SheetRow sheet={sheet} />}
      </SearchList>
    </Panel>
  );
}

function SheetRow({ sheet }: { sheet: Sheet }) {
  const world = useWorld();
  const { id, name } = sheet;
  const path = `/sheets/${id}` as const;
  const facts = [
    sheet.is_template ? "Template" : "Waits for one character",
    visionInWords(sheet.vision),
    money(sheet.purse, world.info.coins),
    world.get("loot_tables", sheet.loot_table_id)?.name,
  ].filter(Boolean);
  const menu = [
    { label: "Edit…", icon: Pencil, run: () => openSheetForm(world, sheet) },
    { label: "Duplicate", icon: Copy, run: () => api.post(`${path}/duplicate`, {}) },
    deleteEntry({ name, path }),
  ];
  return (
    <div class="list-row">
      <Avatar name={name} url={sheet.avatar_url} />
      <Caption name={name}>{facts.join(" · ")}</Caption>
      <Button
        small
        icon={UserPlus}
        label={`Use ${name}`}
        onClick={() => openNewCharacter(world, { sheetId: id })}
      >
        Use
      </Button>
      <MoreButton name={name} entries={menu} />
    </div>
  );
}
