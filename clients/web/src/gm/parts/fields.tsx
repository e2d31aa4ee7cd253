/** Form fields that only the GM's forms need. */
import { Plus, X } from "lucide-preact";
import type { Attributes } from "../../api/types";
import { plainValue } from "../../format";
import { t } from "../../language";
import { byName } from "../../live/world";
import { UploadButton } from "../../pictures/upload";
import { Button, Field, IconButton, TextArea, TextField, useFieldValue } from "../../ui";
import type { FieldProps } from "../../ui/form";

export interface Option {
  value: string;
  label: string;
  hint?: string;
}

export const optionsOf = (things: { id: string; name: string }[]): Option[] =>
  things.toSorted(byName).map(({ id, name }) => ({ value: id, label: name }));

export const NameField = (props: { initial?: string; placeholder?: string; hint?: string }) => (
  <TextField name="name" label={t("Name")} required {...props} />
);

export const NotesField = ({ initial }: { initial?: string | null }) => (
  <TextArea
    name="gm_notes"
    label={t("Your notes")}
    hint={t("Players never see these.")}
    rows={2}
    initial={initial}
  />
);

export { PictureField } from "../../pictures/upload";
export { ChoicesField } from "../../ui/fields";

export const LedgerNote = (props: { name: string; placeholder: string }) => (
  <TextField {...props} label={t("Note for the ledger")} hint={t("Players never see it.")} />
);

interface Column {
  key: string;
  label: string;
  required?: boolean;
  /** A whole number from 1. */
  isCount?: boolean;
}

interface RowsProps extends FieldProps {
  columns: Column[];
  initial?: object[];
  add: string;
  /** The column that an uploaded picture's address goes into. */
  uploadsTo?: string;
}

/** A list of objects, one a row. Keys without a column are kept, and empty rows are left out. */
export function RowsField({ name, label, hint, columns, initial = [], add, uploadsTo }: RowsProps) {
  const filled = (rows: Attributes[]) =>
    rows
      .map((row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== "")))
      .filter((row) => Object.keys(row).length);
  const [rows, setRows] = useFieldValue(name, initial as Attributes[], filled);
  // It replaces the row that says nothing else, of which there can be only one.
  const takeUpload = (column: string, url: string) => {
    const saysMore = (row: Attributes) => columns.some(({ key }) => key !== column && row[key]);
    setRows((now) => [{ [column]: url }, ...now.filter(saysMore)]);
  };
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      {rows.map((row, at) => (
        <div class="field-row">
          {columns.map(({ key, label, required, isCount }) => (
            <input
              type={(isCount ? "number" : "text") as "number"}
              min={1}
              aria-label={`${label} ${at + 1}`}
              placeholder={label}
              required={required && filled([row]).length > 0}
              value={plainValue(row[key])}
              onInput={({ currentTarget: { value } }) =>
                setRows(rows.with(at, { ...row, [key]: isCount && value ? Number(value) : value }))
              }
            />
          ))}
          <IconButton
            icon={X}
            label={t("Remove row {number}", { number: at + 1 })}
            onClick={() => setRows(rows.toSpliced(at, 1))}
          />
        </div>
      ))}
      <div class="row wrap">
        {uploadsTo && <UploadButton label={t("Upload")} onUploaded={(url) => takeUpload(uploadsTo, url)} />}
        <Button small icon={Plus} onClick={() => setRows([...rows, {}])}>
          {add}
        </Button>
      </div>
      {hint && <small>{hint}</small>}
    </fieldset>
  );
}

export const AbilitiesField = ({ initial }: { initial?: Attributes[] }) => (
  <RowsField
    name="capacities"
    label={t("Abilities")}
    add={t("Add an ability")}
    initial={initial}
    columns={[
      { key: "name", label: t("Ability") },
      { key: "description", label: t("What it does") },
    ]}
  />
);

interface GroupedProps<T> extends FieldProps {
  /** The options under each heading; those under "" have none. A value is anything that JSON can hold. */
  groups: Record<string, { value: T; label: string }[]>;
  /** Without one, a choice must be made. */
  initial?: T;
  onChange?: (value: T) => void;
}

export function GroupedField<T>({ groups, initial, onChange, ...field }: GroupedProps<T>) {
  const [chosen, setChosen] = useFieldValue(field.name, JSON.stringify(initial) ?? "", (text) =>
    text ? JSON.parse(text) : null,
  );
  const choose = ({ currentTarget: { value } }: { currentTarget: HTMLSelectElement }) => {
    setChosen(value);
    if (value) onChange?.(JSON.parse(value));
  };
  const draw = (options: GroupedProps<T>["groups"][string]) =>
    options.map(({ value, label }) => (
      <option key={JSON.stringify(value)} value={JSON.stringify(value)}>
        {label}
      </option>
    ));
  return (
    <Field {...field}>
      {(control) => (
        <select {...control} required value={chosen} onInput={choose}>
          {initial === undefined && <option value="">{t("Choose…")}</option>}
          {Object.entries(groups)
            .filter(([, options]) => options.length)
            .map(([heading, options]) =>
              heading ? (
                <optgroup key={heading} label={heading}>
                  {draw(options)}
                </optgroup>
              ) : (
                draw(options)
              ),
            )}
        </select>
      )}
    </Field>
  );
}

export const daysFromNow = (days: number | string) =>
  new Date(Date.now() + Number(days) * 86_400_000).toISOString();
