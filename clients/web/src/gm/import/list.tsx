import type { ImportReport } from "../../api/types";
import { count, money } from "../../format";
import { locale, plural, t } from "../../language";
import { useWorld } from "../../live/hooks";
import { Badge, Button, toast } from "../../ui";
import { type PreviewProps, Rows, useImporting, Verdict, Warnings } from "./parts";
import { sendList } from "./reading";

const SHEETS = ["csv", "xlsx", "xls", "ods", "markdown"];
const OUTCOMES = {
  created: ["good", t("New")],
  updated: ["warning", t("Changed")],
  unchanged: ["neutral", t("Same")],
} as const;

export function ListPreview({ report, file, choices, choose, close }: PreviewProps<ImportReport>) {
  const world = useWorld();
  const [run, progress] = useImporting();
  const { created, updated, unchanged, preview: rows = [] } = report;
  const changes = created + updated;
  const accept = async () => {
    const done = await run(sendList(world, file, { infer: choices.infer }));
    toast(
      t("Imported: {count} new, {count2} changed.", {
        count: count(done.created),
        count2: count(done.updated),
      }),
    );
    close();
  };
  const priceOf = ({ price, bundle }: (typeof rows)[number]) => {
    if (price === null) return "–";
    const amount = money(price, world.info.coins);
    return bundle ? t("{amount} for {count}", { amount, count: count(bundle) }) : amount;
  };
  return (
    <>
      <Verdict sentence={t("This is an item list.")} format={report.format}>
        {created > 0 && <Badge tone="good">{plural(created, "{count} new", "{count} new")}</Badge>}
        {updated > 0 && <Badge tone="warning">{plural(updated, "{count} changed", "{count} changed")}</Badge>}
        {unchanged > 0 && <Badge>{plural(unchanged, "{count} the same", "{count} the same")}</Badge>}
      </Verdict>
      <Warnings warnings={report.warnings} />
      <Rows more={changes + unchanged - rows.length}>
        <table class="data-table">
          <thead>
            <tr>
              <th>{t("Name")}</th>
              <th class="optional">{t("Category")}</th>
              <th class="number">{t("Price")}</th>
              <th class="number">{t("Weight")}</th>
              <th>{t("Result")}</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr>
                <td>{row.display_name}</td>
                <td class="optional">{row.category}</td>
                <td class="number">{priceOf(row)}</td>
                <td class="number">{row.weight?.toLocaleString(locale) ?? "–"}</td>
                <td>
                  <Badge tone={OUTCOMES[row.outcome][0]}>{OUTCOMES[row.outcome][1]}</Badge>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </Rows>
      <label class="check">
        <input type="checkbox" checked={choices.infer} onChange={() => choose({ infer: !choices.infer })} />
        <span>{t("Make bags hold things, fill packs, and let the rest stack")}</span>
      </label>
      {progress}
      <div class="form-actions">
        {SHEETS.includes(report.format) && (
          <Button onClick={() => choose({ kind: "roll_table" })}>{t("Read it as a roll table")}</Button>
        )}
        <Button kind="primary" disabled={!changes} onClick={accept}>
          {changes ? plural(changes, "Import 1 item", "Import {count} items") : t("Nothing to change")}
        </Button>
      </div>
    </>
  );
}
