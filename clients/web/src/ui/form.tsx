/** Forms keep what is typed in their own fields, so an arriving event cannot wipe it. */
import { CircleAlert } from "lucide-preact";
import { type ComponentChildren, createContext, Fragment } from "preact";
import { useContext, useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { ApiError, explain } from "../api/http";
import { refusalInWords, WordedError } from "../api/refusals";
import { t } from "../language";
import { Button } from "./button";
import { CloseDialog } from "./dialog";

interface Entry {
  value: unknown;
  first: unknown;
}

const FormContext = createContext({ entries: new Map<string, Entry>(), faultyField: "" });

/** A field's state, which the form around it collects under `name`. `initial` is read once. */
export function useFieldValue<T>(
  name: string,
  initial: T,
  toValue: (state: T) => unknown = (state) => state,
) {
  const [state, setState] = useState(initial);
  const [first] = useState(() => toValue(initial));
  const { entries } = useContext(FormContext);
  useLayoutEffect(() => {
    entries.set(name, { value: toValue(state), first });
    return () => void entries.delete(name);
  });
  return [state, setState] as const;
}

/** `Values` is the handler's own statement of what the fields give, usually the `Body` of a route. */
interface FormProps<Values> {
  /** Gets every field by name, and apart those that were changed: a PATCH of these undoes nobody's edit. */
  onSubmit: (values: Values, changed: Partial<Values>) => unknown;
  submit: string;
  /** Empties the fields after a success. In a dialog, a success closes it unless `stay` is set. */
  reset?: boolean;
  stay?: boolean;
  /** The text of a second button, which submits too, and leaves the form open and empty for the next. */
  again?: string;
  /** More buttons, at the start of the last row. */
  actions?: ComponentChildren;
  children: ComponentChildren;
}

/** Unfolds the field that a refusal names, and calls it by its label in place of the API's name. */
function pointAtField(form: HTMLFormElement, refusal: unknown): unknown {
  if (!(refusal instanceof ApiError)) return refusal;
  const { status, code, details } = refusal;
  const control = form.elements.namedItem(String(details.field)) as HTMLInputElement | null;
  const label = control?.labels?.[0]?.textContent;
  if (!label) return refusal;
  control.closest("details")?.toggleAttribute("open", true);
  return new WordedError(status, code, refusalInWords(refusal, label), details);
}

export function Form<Values>({ onSubmit, submit, reset, stay, again, actions, children }: FormProps<Values>) {
  const close = useContext(CloseDialog);
  const [entries] = useState(() => new Map<string, Entry>());
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>(null);
  const [round, setRound] = useState(0);
  const faultyField = error instanceof ApiError ? String(error.details.field ?? "") : "";
  const context = useMemo(() => ({ entries, faultyField }), [entries, faultyField]);

  const element = useRef<HTMLFormElement>(null);
  const goesOn = useRef(false);
  const sendAndGoOn = () => {
    goesOn.current = true;
    element.current?.requestSubmit();
    goesOn.current = false;
  };
  useLayoutEffect(() => {
    if (again && round) element.current?.querySelector("input")?.focus();
  }, [again, round]);

  const send = async (event: Event) => {
    const isOneOfMany = goesOn.current;
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    if (busy) return;
    const collect = (fields: [string, Entry][]) =>
      Object.fromEntries(fields.map(([name, { value }]) => [name, value])) as Values;
    const changed = [...entries].filter(
      ([, { value, first }]) => JSON.stringify(value) !== JSON.stringify(first),
    );
    setBusy(true);
    setError(null);
    try {
      await onSubmit(collect([...entries]), collect(changed));
      if (reset || isOneOfMany) setRound(round + 1);
      if (!stay && !isOneOfMany) close?.();
    } catch (refusal) {
      setError(pointAtField(form, refusal));
    }
    setBusy(false);
  };
  return (
    <form ref={element} class="stack" onSubmit={send}>
      <FormContext.Provider value={context}>
        <Fragment key={round}>{children}</Fragment>
      </FormContext.Provider>
      {error ? (
        <p class="form-error" role="alert" ref={(alert) => alert?.scrollIntoView({ block: "nearest" })}>
          <CircleAlert />
          <span>{explain(error)}</span>
        </p>
      ) : null}
      <div class="form-actions">
        {actions && <div class="row grow">{actions}</div>}
        {close && <Button onClick={close}>{t("Cancel")}</Button>}
        {again && <Button onClick={sendAndGoOn}>{again}</Button>}
        <Button submit kind="primary" busy={busy}>
          {submit}
        </Button>
      </div>
    </form>
  );
}

export interface FieldProps {
  name: string;
  label: string;
  hint?: ComponentChildren;
}

interface ControlProps {
  id: string;
  name: string;
  "aria-describedby": string | undefined;
  "aria-invalid": boolean;
}

/** A label and a hint around one control, marked when the server's refusal names it. */
export function Field({
  name,
  label,
  hint,
  children,
}: FieldProps & { children: (control: ControlProps) => ComponentChildren }) {
  const id = useId();
  const invalid = useContext(FormContext).faultyField === name;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, name, "aria-describedby": hint ? `${id}-hint` : undefined, "aria-invalid": invalid })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}
