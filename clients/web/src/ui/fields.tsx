import { everydayCoins, inCoins } from "../format";
import { t } from "../language";
import { useWorld } from "../live/hooks";
import { Button } from "./button";
import { Field, type FieldProps, useFieldValue } from "./form";

interface Props<T> extends FieldProps {
  initial?: T | null;
  required?: boolean;
  placeholder?: string;
  /** For forms whose other parts depend on this field. */
  onChange?: (value: T) => void;
}

function useText({ name, initial, required, placeholder, onChange }: Props<string>) {
  const [value, setValue] = useFieldValue(name, initial ?? "", (text) => text || null);
  const onInput = ({ currentTarget }: { currentTarget: { value: string } }) => {
    setValue(currentTarget.value);
    onChange?.(currentTarget.value);
  };
  return { value, onInput, required, placeholder };
}

interface TextProps extends Props<string> {
  type?: "text" | "email" | "password" | "date" | "datetime-local";
  autocomplete?: string;
}

/** Gives its text, or `null` when empty. */
export function TextField({ type = "text", autocomplete = "off", ...props }: TextProps) {
  const text = useText(props);
  return (
    <Field {...props}>
      {(control) => <input {...control} {...text} type={type as "text"} autocomplete={autocomplete} />}
    </Field>
  );
}

export function TextArea({ rows = 3, ...props }: Props<string> & { rows?: number }) {
  const text = useText(props);
  return <Field {...props}>{(control) => <textarea {...control} {...text} rows={rows} />}</Field>;
}

/** Gives the chosen value, or `null` for an option whose value is empty. Starts at the first option. */
export function SelectField({
  options,
  ...props
}: Props<string> & { options: { value: string; label: string }[] }) {
  const { placeholder: _, ...choice } = useText({ ...props, initial: props.initial ?? options[0]?.value });
  return (
    <Field {...props}>
      {(control) => (
        <select {...control} {...choice}>
          {options.map(({ value, label }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface NumberProps extends Props<number> {
  min?: number;
  max?: number;
  step?: number | "any";
  /** Draws a slider in place of a box. */
  slider?: boolean;
}

/** Gives a number, or `null` when empty. */
export function NumberField({ min, max, step, slider, required, placeholder, ...props }: NumberProps) {
  const toNumber = (text: string) => (text === "" ? null : Number(text));
  const [text, setText] = useFieldValue(props.name, String(props.initial ?? ""), toNumber);
  const onInput = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    setText(currentTarget.value);
    props.onChange?.(Number(currentTarget.value));
  };
  const input = { min, max, step, required, placeholder, value: text, onInput };
  return (
    <Field {...props}>
      {(control) =>
        slider ? (
          <input type="range" {...control} {...input} />
        ) : (
          <input type="number" {...control} {...input} />
        )
      }
    </Field>
  );
}

export function CheckField({ name, label, hint, initial, onChange }: Props<boolean>) {
  const [checked, setChecked] = useFieldValue(name, initial ?? false);
  const toggle = () => {
    setChecked(!checked);
    onChange?.(!checked);
  };
  return (
    <label class="check">
      <input type="checkbox" name={name} checked={checked} onChange={toggle} />
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

/** A box for each of the world's coins. Gives their sum in the smallest, or `null` when all are empty. */
export function MoneyField({ name, label, hint, initial, placeholder, onChange }: Props<number | null>) {
  const { coins } = useWorld().info;
  const values = Object.fromEntries(everydayCoins(coins));
  const sum = (boxes: [string, string][]) =>
    boxes.some(([, text]) => text)
      ? boxes.reduce((total, [code, text]) => total + Number(text) * (values[code] ?? 0), 0)
      : null;
  const start = inCoins(initial ?? 0, coins).map(([code, number]): [string, string] => [
    code,
    initial == null ? "" : `${number}`,
  ]);
  const [boxes, setBoxes] = useFieldValue(name, start, sum);
  const change = (next: [string, string][]) => {
    setBoxes(next);
    onChange?.(sum(next));
  };
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      <div class="coin-boxes">
        {boxes.map(([code, text], at) => (
          <label key={code}>
            <input
              type="number"
              min={0}
              placeholder={boxes.some(([, text]) => text) ? "0" : (placeholder ?? "0")}
              value={text}
              onInput={(event) => change(boxes.with(at, [code, event.currentTarget.value]))}
            />
            {code}
          </label>
        ))}
      </div>
      {hint && <small>{hint}</small>}
    </fieldset>
  );
}

/** Gives the values of the boxes that are ticked. */
export function ChoicesField(
  props: FieldProps & {
    options: { value: string; label: string; hint?: string }[];
    initial?: string[];
    /** For choices that should each be weighed, such as rights. */
    oneByOne?: boolean;
  },
) {
  const [chosen, setChosen] = useFieldValue(props.name, props.initial ?? []);
  const isWhole = chosen.length === props.options.length;
  const toggle = (value: string) =>
    setChosen(chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value]);
  return (
    <fieldset class="field">
      <legend>{props.label}</legend>
      {props.options.length > 2 && !props.oneByOne && (
        <div>
          <Button small onClick={() => setChosen(isWhole ? [] : props.options.map(({ value }) => value))}>
            {isWhole ? t("Tick none") : t("Tick all")}
          </Button>
        </div>
      )}
      <div class="choices">
        {props.options.map(({ value, label, hint }) => (
          <label key={value} class="check">
            <input type="checkbox" checked={chosen.includes(value)} onChange={() => toggle(value)} />
            <span>
              {label}
              {hint && <small>{hint}</small>}
            </span>
          </label>
        ))}
      </div>
      {props.hint && <small>{props.hint}</small>}
    </fieldset>
  );
}
