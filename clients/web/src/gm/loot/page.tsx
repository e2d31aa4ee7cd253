/** The loot tables. */
import { Copy, Dices, FileUp, Pencil, Plus } from "lucide-preact";
import { api } from "../../api/http";
import type { LootTableView } from "../../api/types";
import { plural, t } from "../../language";
import { useWorld } from "../../live/hooks";
import { byName } from "../../live/world";
import { Avatar, Button, Empty, Panel, SearchList } from "../../ui";
import { openImport } from "../import/open";
import { deleteEntry } from "../parts/deleting";
import { Caption, MoreButton } from "../parts/layout";
import { openRoll } from "./rolling";
import { openTableForm } from "./table-form";

export function LootPage() {
  const tables = useWorld().list("loot_tables").toSorted(byName);
  const add = (
    <div class="row wrap">
      <Button small icon={FileUp} label={t("Import a table")} onClick={openImport}>
        {t("Import")}
      </Button>
      <Button small icon={Plus} onClick={() => openTableForm()}>
        {t("New table")}
      </Button>
    </div>
  );
  const empty = (
    <Empty icon={Dices} title={t("No loot tables yet")}>
      {t(
        "List what a goblin's pockets or a hoard may hold, then roll it into any chest. A table that gives every row is a starting kit.",
      )}
    </Empty>
  );
  return (
    <Panel title={t("Loot tables")} icon={Dices} actions={add}>
      <SearchList
        label={t("Loot tables")}
        rows={tables}
        rowKey={({ id }) => id}
        text={({ name }) => name}
        empty={empty}
      >
        {(table) => <Row table={table} />}
      </SearchList>
    </Panel>
  );
}

function Row({ table }: { table: LootTableView }) {
  const world = useWorld();
  const { id, name, mode, rolls, unique, rows } = table;
  const copy = { name: t("Copy of {name}", { name }), mode, rolls, unique, rows };
  const menu = [
    { label: t("Edit…"), icon: Pencil, run: () => openTableForm(table) },
    { label: t("Duplicate"), icon: Copy, run: () => api.post(`${world.path}/loot-tables`, copy) },
    deleteEntry({ name, path: `/loot-tables/${id}` }),
  ];
  const size = plural(rows.length, "{count} row", "{count} rows");
  return (
    <div class="row">
      <button
        type="button"
        class="list-row grow"
        aria-label={t("Edit {name}", { name })}
        onClick={() => openTableForm(table)}
      >
        <Avatar name={name} icon={Dices} />
        <Caption name={name}>
          {mode === "pick"
            ? t("Draws {rolls} from {size}", { rolls, size })
            : t("Gives each of {size}", { size })}
        </Caption>
      </button>
      <Button small icon={Dices} label={t("Roll {name}", { name })} onClick={() => openRoll({ tableId: id })}>
        {t("Roll|loot")}
      </Button>
      <MoreButton name={name} entries={menu} />
    </div>
  );
}
