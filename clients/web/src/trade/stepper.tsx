import { Minus, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { t } from "../language";
import { Button, IconButton } from "../ui";

interface Props {
  name: string;
  value: number;
  /** `null` for no limit. */
  most: number | null;
  /** How many the first press takes. */
  first: number;
  /** The text of the button that takes the first, and its name for a screen reader. */
  start: [text: string, label: string];
  onChange: (value: number) => void;
}

/** How many of one thing: a button until there are some, then a box between − and +. */
export function Stepper({ name, value, most, first, start: [text, label], onChange }: Props) {
  // An emptied box must stay while its next digits are typed.
  const [typed, setTyped] = useState<string | null>(null);
  const set = (wanted: number) => onChange(Math.max(0, Math.min(Math.floor(wanted) || 0, most ?? 1e9)));
  if (!value && typed === null)
    return (
      <Button small label={label} disabled={most === 0} onClick={() => set(first)}>
        {text}
      </Button>
    );
  return (
    <span class="stepper">
      <IconButton
        small
        icon={Minus}
        label={t("One fewer of {name}", { name })}
        onClick={() => set(value - 1)}
      />
      <input
        type="number"
        inputMode="numeric"
        min={0}
        aria-label={t("How many of {name}", { name })}
        value={typed === "" ? "" : value}
        onFocus={({ currentTarget }) => currentTarget.select()}
        onInput={({ currentTarget }) => {
          setTyped(currentTarget.value);
          set(Number(currentTarget.value));
        }}
        onBlur={() => setTyped(null)}
      />
      <IconButton
        small
        icon={Plus}
        label={t("One more of {name}", { name })}
        onClick={() => set(value + 1)}
      />
    </span>
  );
}

/** Quantities by id. */
export type Counts = Record<string, number>;
