import type { ImportReport } from "../../api/types";
import { count, money } from "../../format";
import { useWorld } from "../../live/hooks";
import { Badge, Button, toast } from "../../ui";
import { type PreviewProps, Rows, useImporting, Verdict, Warnings } from "./parts";
import { sendList } from "./reading";

const SHEETS = ["csv", "xlsx", "xls", "ods", "markdown"];
const OUTCOMES = {
  created: ["good", "New"],
  updated: ["warning", "Changed"],
  unchanged: ["neutral", "Same"],
} as const;

export function ListPreview({ report, file, choices, choose, close }: PreviewProps<ImportReport>) {
  const world = useWorld();
  const [run, progress] = useImporting();
  const { created, updated, unchanged, preview: rows = [] } = report;
  const changes = created + updated;
  const accept = async () => {
    const done = await run(sendList(world, file, { infer: choices.infer }));
    toast(`Imported: ${count(done.created)} new, ${count(done.updated)} changed.`);
    close();
  };
  const priceOf = ({ price, bundle }: (typeof rows)[number]) => {
    if (price === null) return "–";
    const amount = money(price, world.info.coins);
    return bundle ? `${amount} for ${count(bundle)}` : amount;
  };
  return (
    <>
      <Verdict sentence="This is an item list." format={report.format}>
        {created > 0 && <Badge tone="good">{`${count(created)} new`}</Badge>}
        {updated > 0 && <Badge tone="warning">{`${count(updated)} changed`}</Badge>}
        {unchanged > 0 && <Badge>{`${count(unchanged)} the same`}</Badge>}
      </Verdict>
      <Warnings warnings={report.warnings} />
      <Rows more={changes + unchanged - rows.length}>
        <table class="data-table">
          <thead>
            <tr>
              <th>Name</th>
              <th class="optional">Category</th>
              <th class="number">Price</th>
              <th class="number">Weight</th>
              <th>Result</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr>
                <td>{row.display_name}</td>
                <td class="optional">{row.category}</td>
                <td class="number">{priceOf(row)}</td>
                <td class="number">{row.weight ?? "–"}</td>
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
        <span>Make bags hold things, fill packs, and let the rest stack</span>
      </label>
      {progress}
      <div class="form-actions">
        {SHEETS.includes(report.format) && (
          <Button onClick={() => choose({ kind: "roll_table" })}>Read it as a roll table</Button>
        )}
        <Button kind="primary" disabled={!changes} onClick={accept}>
          {changes > 1 ? `Import ${count(changes)} items` : changes ? "Import 1 item" : "Nothing to change"}
        </Button>
      </div>
    </>
  );
}
