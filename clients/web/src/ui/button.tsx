import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { attempt } from "./notices";

interface Props {
  /** If it returns a promise the button is busy until that settles, and a refusal appears beside it. */
  onClick?: (button: HTMLElement) => unknown;
  kind?: "plain" | "primary" | "quiet" | "danger";
  icon?: LucideIcon;
  small?: boolean;
  disabled?: boolean;
  busy?: boolean;
  submit?: boolean;
  pressed?: boolean;
  /** The name that a screen reader gives it, where the text alone is not enough. */
  label?: string;
  children?: ComponentChildren;
}

export function Button({ onClick, kind = "plain", icon: Icon, label, children, ...props }: Props) {
  const [waiting, setWaiting] = useState(false);
  const busy = waiting || props.busy;
  const click = async (event: MouseEvent) => {
    // Not `disabled` while busy: that would drop the keyboard's focus.
    if (busy) return event.preventDefault();
    const button = event.currentTarget as HTMLElement;
    const work = onClick?.(button);
    if (!(work instanceof Promise)) return;
    setWaiting(true);
    await attempt(work, button);
    setWaiting(false);
  };
  return (
    <button
      type={props.submit ? "submit" : "button"}
      class={`button ${kind}${props.small ? " small" : ""}${children ? "" : " icon-only"}`}
      disabled={props.disabled}
      aria-busy={busy}
      aria-pressed={props.pressed}
      aria-label={label}
      title={children ? undefined : label}
      onClick={click}
    >
      {Icon && <Icon />}
      {children}
    </button>
  );
}

export function IconButton(props: Omit<Props, "children"> & { icon: LucideIcon; label: string }) {
  return <Button kind="quiet" {...props} />;
}
