import type { LootTableView, TableReport } from "../../api/types";
import { count, money } from "../../format";
import { locale, t } from "../../language";
import { useWorld } from "../../live/hooks";
import { navigate } from "../../router";
import { Badge, Button, toast } from "../../ui";
import { gmUrl } from "../parts/layout";
import { type PreviewProps, Rows, useImporting, Verdict, Warnings } from "./parts";
import { sendTables } from "./reading";

const MOST_TABLES = 20;
const MOST_ROWS = 100;
const PERCENT = new Intl.NumberFormat(locale, { style: "percent", maximumSignificantDigits: 3 });

export function TablesPreview({ report, file, close }: PreviewProps<TableReport>) {
  const world = useWorld();
  const [run, progress] = useImporting();
  const { tables } = report;
  const isOne = tables.length === 1;
  const accept = async () => {
    await run(sendTables(world, file));
    toast(isOne ? t("The table is imported.") : t("The tables are imported."));
    close();
    navigate(gmUrl(world, "loot"));
  };
  const names = {
    items: new Map(world.list("item_definitions").map((each) => [each.item_key, each.display_name])),
    tables: new Map([...world.list("loot_tables"), ...tables].map(({ id, name }) => [id, name])),
  };
  const describe = ({ item_key, table_id, money: amount, text }: LootTableView["rows"][number]) => {
    if (item_key) return [t("Item"), names.items.get(item_key) ?? item_key] as const;
    if (table_id) return [t("Table"), names.tables.get(table_id)] as const;
    if (amount == null) return [t("Text"), text] as const;
    const { coins } = world.info;
    if (typeof amount === "number") return [t("Money"), money(amount, coins)] as const;
    const [, dice, worth] = amount.match(/^\(([^()]+)\)\*(\d+)$/) ?? [null, amount, 1];
    return [t("Money"), `(${dice}) × ${money(Number(worth), coins)}`] as const;
  };
  return (
    <>
      <Verdict
        sentence={
          isOne
            ? t("This is a roll table.")
            : t("These are {count} roll tables.", { count: count(tables.length) })
        }
        format={report.format}
      />
      <Warnings warnings={report.warnings} />
      <Rows more={tables.length - MOST_TABLES}>
        {tables.slice(0, MOST_TABLES).map(({ id, name, mode, rows }) => {
          const total = rows.reduce((sum, { weight = 1 }) => sum + weight, 0);
          return (
            <table key={id} class="data-table">
              <thead>
                <tr>
                  <th class="number">{t("Odds")}</th>
                  <th class="import-result">{name}</th>
                  <th>{t("Gives")}</th>
                </tr>
              </thead>
              <tbody>
                {rows.slice(0, MOST_ROWS).map((row) => {
                  const [kind, what] = describe(row);
                  return (
                    <tr>
                      <td class="number">
                        {PERCENT.format(mode === "each" ? 1 : (row.weight ?? 1) / total)}
                      </td>
                      <td>{row.quantity ? `${row.quantity} × ${what}` : what}</td>
                      <td>
                        <Badge tone={kind === t("Text") ? "neutral" : "good"}>{kind}</Badge>
                      </td>
                    </tr>
                  );
                })}
                {rows.length > MOST_ROWS && (
                  <tr>
                    <td colSpan={3} class="muted">
                      {t("And {count} more.", { count: count(rows.length - MOST_ROWS) })}
                    </td>
                  </tr>
                )}
              </tbody>
            </table>
          );
        })}
      </Rows>
      {progress}
      <div class="form-actions">
        <Button kind="primary" onClick={accept}>
          {isOne ? t("Import the table") : t("Import {count} tables", { count: count(tables.length) })}
        </Button>
      </div>
    </>
  );
}
