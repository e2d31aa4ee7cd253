/** What the previews of every kind of file share. */
import { TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { fromServer } from "../../api/refusals";
import type { ImportReport } from "../../api/types";
import { count } from "../../format";
import { plural, t } from "../../language";
import { Badge } from "../../ui";
import { Note } from "../parts/layout";
import type { Choices } from "./reading";

const MOST_WARNINGS = 200;
const FORMATS: Record<string, string> = {
  "5e-srd": "5e SRD",
  "5etools": "5etools",
  "dnd-beyond": "D&D Beyond",
  foundry: "Foundry VTT",
  "foundry-dnd5e": "Foundry VTT, dnd5e",
  "foundry-pf2e": "Foundry VTT, pf2e",
  markdown: "Markdown",
  open5e: "Open5e",
  pathbuilder: "Pathbuilder",
  worldkeep: "Worldkeep",
  xls: "Excel",
  xlsx: "Excel",
};

export interface PreviewProps<Report> {
  report: Report;
  file: File;
  choices: Choices;
  choose: (changes: Partial<Choices>) => void;
  close: () => void;
}

/** Says what the file is. */
export function Verdict(props: { sentence: string; format: string; children?: ComponentChildren }) {
  return (
    <p class="row wrap" role="status">
      <strong>{props.sentence}</strong>
      <Badge tone="accent">{FORMATS[props.format] ?? props.format.toUpperCase()}</Badge>
      {props.children}
    </p>
  );
}

/** The server cannot tell how far it is, so a long wait shows how long it has been. */
export function Progress({ children }: { children: string }) {
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setSeconds((last) => last + 1), 1000);
    return () => clearInterval(timer);
  }, []);
  return (
    <div class="import-progress">
      <p class="muted" role="status">
        {children}
      </p>
      <progress aria-label={children} />
      {seconds > 2 && <small>{t("{seconds} seconds so far", { seconds })}</small>}
    </div>
  );
}

/** Gives a function that runs the import, and the progress to draw while it does. */
export function useImporting() {
  const [isRunning, setRunning] = useState(false);
  const run = <T,>(work: Promise<T>) => {
    setRunning(true);
    return work.finally(() => setRunning(false));
  };
  return [run, isRunning && <Progress>{t("Importing…")}</Progress>] as const;
}

export function Warnings({ warnings }: Pick<ImportReport, "warnings">) {
  if (!warnings.length) return null;

  const more = warnings.length - MOST_WARNINGS;
  return (
    <Note icon={TriangleAlert} tone="warning">
      <strong>{plural(warnings.length, "1 thing to check", "{count} things to check")}</strong>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <ul class="scrolls warnings" aria-label={t("Warnings")} tabIndex={0}>
        {warnings.slice(0, MOST_WARNINGS).map(({ row, message }) => (
          <li>
            {row ? t("Row {row}: {message}", { row, message: fromServer(message) }) : fromServer(message)}
          </li>
        ))}
        {more > 0 && <li>{t("And {count} more.", { count: count(more) })}</li>}
      </ul>
    </Note>
  );
}

/** `more` counts what there is beyond the rows that are shown. */
export function Rows({ more = 0, children }: { more?: number; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
    <section class="scrolls" aria-label={t("Preview")} tabIndex={0}>
      {children}
      {more > 0 && <p class="blank">{t("And {count} more.", { count: count(more) })}</p>}
    </section>
  );
}
