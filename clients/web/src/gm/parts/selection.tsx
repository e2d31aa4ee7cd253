/** Ticking several rows of a list, to do one thing to all of them. */
import { ListChecks } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { count } from "../../format";
import { t } from "../../language";
import { Button } from "../../ui";

export type Selection<Row> = ReturnType<typeof useSelection<Row & { id: string }>>;

/** What leaves `rows` is no longer chosen. `findShown` gives the rows that a search leaves, which are all that "Select all" takes. */
export function useSelection<Row extends { id: string }>(rows: Row[], findShown = () => rows) {
  const [ids, setIds] = useState<Set<string> | null>(null);
  const set = (id: string, isOn: boolean) =>
    setIds((old) => old && new Set(isOn ? [...old, id] : [...old].filter((other) => other !== id)));
  const finished = new Set<string>();
  return {
    rows,
    findShown,
    isOn: ids !== null,
    chosen: ids ? rows.filter(({ id }) => ids.has(id)) : [],
    has: (id: string) => !!ids?.has(id),
    choose: (some: Row[] | null) => setIds(some && new Set(some.map(({ id }) => id))),
    /** The props that make a row's button tick it. */
    handle: (id: string) => ({ "aria-pressed": !!ids?.has(id), onClick: () => set(id, !ids?.has(id)) }),
    /** One command each. After a refusal only the rest stay ticked, so that trying again repeats nothing. */
    async each(some: Row[], act: (row: Row) => Promise<unknown>) {
      for (const row of some.filter(({ id }) => !finished.has(id))) {
        await act(row);
        finished.add(row.id);
        set(row.id, false);
      }
      setIds(null);
    },
  };
}

export function SelectButton<Row>({ selection, label }: { selection: Selection<Row>; label: string }) {
  if (selection.rows.length < 2 && !selection.isOn) return null;
  return (
    <Button
      small
      icon={ListChecks}
      label={label}
      pressed={selection.isOn}
      onClick={() => selection.choose(selection.isOn ? null : [])}
    >
      {t("Select")}
    </Button>
  );
}

/** `children` are the actions, which work once something is ticked. */
export function SelectionBar<Row>({
  selection,
  children,
}: {
  selection: Selection<Row>;
  children: ComponentChildren;
}) {
  const { findShown, chosen, has, isOn, choose } = selection;
  if (!isOn) return null;
  const shown = findShown();
  const isWhole = shown.every(({ id }) => has(id));
  return (
    <div class="selection-bar">
      <div class="row">
        <strong class="grow" aria-live="polite">
          {chosen.length ? t("{count} selected", { count: count(chosen.length) }) : t("Choose some below.")}
        </strong>
        <Button small kind="quiet" onClick={() => choose(isWhole ? [] : shown)}>
          {isWhole ? t("Select none") : t("Select all")}
        </Button>
      </div>
      <fieldset class="row wrap" disabled={!chosen.length} aria-label={t("Actions on the selection")}>
        {children}
      </fieldset>
    </div>
  );
}
