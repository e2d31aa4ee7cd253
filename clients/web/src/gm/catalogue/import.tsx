/** Importing an item list: the file is read once as a dry run, and shown, before anything changes. */

import { FileSpreadsheet, TriangleAlert } from "lucide-preact";
import { useState } from "preact/hooks";
import { api, explain } from "../../api/http";
import type { ImportReport } from "../../api/types";
import { useFetched } from "../../api/use-resource";
import { count, money, plural } from "../../format";
import { useWorld } from "../../live/hooks";
import { Badge, Button, Loading, openDialog, toast } from "../../ui";
import { Note } from "../parts/layout";

const PREVIEW_ROWS = 100;
const MOST_WARNINGS = 200;
const OUTCOMES = {
  created: ["good", "New"],
  updated: ["warning", "Changed"],
  unchanged: ["neutral", "Same"],
} as const;

type Outcome = keyof typeof OUTCOMES;

export function openImport() {
  openDialog("Import an item list", (close) => <Import close={close} />, { wide: true });
}

function Import({ close }: { close: () => void }) {
  const [chosen, setChosen] = useState<{ file: File; round: number }>();
  const choose = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    const file = input.files?.[0];
    if (file) setChosen({ file, round: (chosen?.round ?? 0) + 1 });
    // So that the same file, once mended, can be chosen again.
    input.value = "";
  };
  return (
    <div class="stack">
      <label class={chosen ? "file-drop chosen" : "file-drop"}>
        <FileSpreadsheet />
        <strong>{chosen?.file.name ?? "Choose a file, or drop it here"}</strong>
        <small>
          {chosen
            ? "Choose another"
            : "Excel, CSV or JSON, as you have it. Only a Name column is needed; Price, Weight, Description and Category are understood too. You see the result before anything changes."}
        </small>
        <input type="file" aria-label="Item list" onChange={choose} />
      </label>
      {chosen && <Preview key={chosen.round} file={chosen.file} close={close} />}
    </div>
  );
}

function Preview({ file, close }: { file: File; close: () => void }) {
  const world = useWorld();
  const path = `${world.path}/item-definitions/import` as const;
  const { data: report, error } = useFetched(`${path}?dry_run=true&preview=${PREVIEW_ROWS}`, (path) =>
    api.post(path, file),
  );
  if (error) {
    return (
      <p class="form-error" role="alert">
        {explain(error)}
      </p>
    );
  }
  if (!report) return <Loading>Reading it…</Loading>;
  const changes = report.created + report.updated;
  const accept = async () => {
    const { created, updated } = await api.post(path, file);
    toast(`Imported: ${count(created)} new, ${count(updated)} changed.`);
    close();
  };
  return (
    <>
      <p class="row wrap" role="status">
        {Object.entries(OUTCOMES).map(([outcome, [tone, label]]) => (
          <Badge key={outcome} tone={report[outcome as Outcome] ? tone : "neutral"}>
            {count(report[outcome as Outcome])} {label.toLowerCase()}
          </Badge>
        ))}
      </p>
      <Warnings warnings={report.warnings} />
      <Rows rows={report.preview} total={changes + report.unchanged} />
      <div class="form-actions">
        <Button onClick={close}>Cancel</Button>
        <Button kind="primary" disabled={!changes} onClick={accept}>
          {changes ? `Import ${plural(changes, "item")}` : "Nothing to change"}
        </Button>
      </div>
    </>
  );
}

function Warnings({ warnings }: Pick<ImportReport, "warnings">) {
  if (!warnings.length) return null;
  return (
    <Note icon={TriangleAlert} tone="warning">
      <strong>{plural(warnings.length, "thing")} to check</strong>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <ul class="scrolls warnings" aria-label="Warnings" tabIndex={0}>
        {warnings.slice(0, MOST_WARNINGS).map(({ row, message }) => (
          <li>
            {row ? `Row ${row}: ` : ""}
            {message}
          </li>
        ))}
        {warnings.length > MOST_WARNINGS && <li>And {count(warnings.length - MOST_WARNINGS)} more.</li>}
      </ul>
    </Note>
  );
}

function Rows({ rows = [], total }: { rows: ImportReport["preview"]; total: number }) {
  const { coins } = useWorld().info;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
    <section class="scrolls" aria-label="Preview" tabIndex={0}>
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
          {rows.map(({ outcome, display_name, category, price, weight }) => (
            <tr>
              <td>{display_name}</td>
              <td class="optional">{category}</td>
              <td class="number">{price === null ? "–" : money(price, coins)}</td>
              <td class="number">{weight ?? "–"}</td>
              <td>
                <Badge tone={OUTCOMES[outcome][0]}>{OUTCOMES[outcome][1]}</Badge>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {total > rows.length && <p class="blank">And {count(total - rows.length)} more.</p>}
    </section>
  );
}
