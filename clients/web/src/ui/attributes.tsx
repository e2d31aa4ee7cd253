/** Free-form objects, shown and edited as rows of a name and a value. */
import { Plus, X } from "lucide-preact";
import type { Attributes as Values } from "../api/types";
import { plainValue } from "../format";
import { t } from "../language";
import { Button, IconButton } from "./button";
import { type FieldProps, useFieldValue } from "./form";

export function Attributes({ values }: { values: Values | null | undefined }) {
  const rows = Object.entries(values ?? {});
  if (!rows.length) return null;
  return (
    <dl class="attributes">
      {rows.map(([name, value]) => (
        <div key={name}>
          <dt>{name.replaceAll("_", " ")}</dt>
          <dd>{plainValue(value)}</dd>
        </div>
      ))}
    </dl>
  );
}

interface Row {
  name: string;
  text: string;
  /** Kept as it was, nested or not, until its text is edited. */
  value: unknown;
}

/** A number only if it reads back the same, so that `007` and `+2` stay as typed. */
const read = (text: string) =>
  Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;

export function AttributesField({ name, label, hint, initial }: FieldProps & { initial?: Values | null }) {
  const start = Object.entries(initial ?? {}).map(
    ([name, value]): Row => ({ name, value, text: plainValue(value) }),
  );
  const collect = (rows: Row[]) =>
    Object.fromEntries(rows.filter((row) => row.name).map((row) => [row.name, row.value]));
  const [rows, setRows] = useFieldValue(name, start, collect);
  const repeats = (row: Row) => !!row.name && rows.some((other) => other !== row && other.name === row.name);
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      {rows.map((row, at) => (
        <div class="attribute-row">
          <input
            aria-label={t("Name {number}", { number: at + 1 })}
            placeholder={t("Name")}
            required={!!row.text}
            value={row.name}
            ref={(input) => input?.setCustomValidity(repeats(row) ? t("Two rows have this name.") : "")}
            onInput={({ currentTarget: { value } }) => setRows(rows.with(at, { ...row, name: value }))}
          />
          <input
            aria-label={t("Value {number}", { number: at + 1 })}
            placeholder={t("Value")}
            value={row.text}
            onInput={({ currentTarget: { value } }) =>
              setRows(rows.with(at, { ...row, text: value, value: read(value) }))
            }
          />
          <IconButton
            icon={X}
            label={t("Remove row {number}", { number: at + 1 })}
            onClick={() => setRows(rows.toSpliced(at, 1))}
          />
        </div>
      ))}
      <div>
        <Button small icon={Plus} onClick={() => setRows([...rows, { name: "", text: "", value: "" }])}>
          {t("Add a row")}
        </Button>
      </div>
      {hint && <small>{hint}</small>}
    </fieldset>
  );
}
