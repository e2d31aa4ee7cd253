import { Copy, Pencil, Plus, Stamp, UserPlus } from "lucide-preact";
import { api } from "../../api/http";
import type { Sheet } from "../../api/types";
import { money } from "../../format";
import { t } from "../../language";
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
  openDialog(sheet ? t("Edit {name}", { name: sheet.name }) : t("New template"), () => (
    <Form submit={sheet ? t("Save") : t("Create template")} onSubmit={save}>
      <NameField initial={sheet?.name} placeholder={t("Town guard")} />
      <CheckField
        name="is_template"
        label={t("Use it for many characters")}
        hint={t("Each gets a copy. Without this, it is a sheet that waits for one character.")}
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
      {t("New template")}
    </Button>
  );
  const empty = (
    <Empty icon={Stamp} title={t("No templates yet")}>
      {t("Write a goblin once and make a dozen. Every character made from a template gets its own copy.")}
    </Empty>
  );
  return (
    <Panel title={t("Templates")} actions={add}>
      <SearchList
        label={t("Templates")}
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
    sheet.is_template ? t("Template") : t("Waits for one character"),
    visionInWords(sheet.vision),
    money(sheet.purse, world.info.coins),
    world.get("loot_tables", sheet.loot_table_id)?.name,
  ].filter(Boolean);
  const menu = [
    { label: t("Edit…"), icon: Pencil, run: () => openSheetForm(world, sheet) },
    { label: t("Duplicate"), icon: Copy, run: () => api.post(`${path}/duplicate`, {}) },
    deleteEntry({ name, path }),
  ];
  return (
    <div class="list-row">
      <Avatar name={name} url={sheet.avatar_url} />
      <Caption name={name}>{facts.join(" · ")}</Caption>
      <Button
        small
        icon={UserPlus}
        label={t("Use {name}", { name })}
        onClick={() => openNewCharacter(world, { sheetId: id })}
      >
        {t("Use")}
      </Button>
      <MoreButton name={name} entries={menu} />
    </div>
  );
}
