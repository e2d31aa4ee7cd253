import type { LucideIcon } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { attempt } from "./notices";
import { openOverlay, placeBeside } from "./overlays";

export interface MenuEntry {
  label: string;
  icon?: LucideIcon;
  danger?: boolean;
  /** If it returns a promise that fails, the refusal appears beside the menu's anchor. */
  run: () => unknown;
}

type Entries = (MenuEntry | false | null | undefined)[];

/** Opens a menu under an element, or as a sheet on phones. Entries that are not objects are skipped. */
export function openMenu(anchor: HTMLElement, title: string, entries: Entries): void {
  const shown = entries.filter((entry) => !!entry);
  const box = anchor.getBoundingClientRect();
  openOverlay((remove) => <Menu anchor={anchor} box={box} title={title} entries={shown} onClose={remove} />);
}

interface Props {
  anchor: HTMLElement;
  box: DOMRect;
  title: string;
  entries: MenuEntry[];
  onClose: () => void;
}

// A modal dialog, so that the browser traps and returns the focus, and a menu can open over a dialog.
function Menu({ anchor, box, title, entries, onClose }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    dialog.current?.showModal();
    if (dialog.current) placeBeside(dialog.current, box);
  }, [box]);

  const moveFocus = (event: KeyboardEvent) => {
    const buttons = [...(dialog.current?.querySelectorAll("button") ?? [])];
    const at = buttons.indexOf(document.activeElement as HTMLButtonElement);
    const next = { ArrowDown: (at + 1) % buttons.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    buttons.at(next)?.focus();
  };
  const choose = (entry: MenuEntry) => {
    dialog.current?.close();
    attempt(entry.run(), anchor.isConnected ? anchor : box);
  };
  return (
    <dialog
      ref={dialog}
      class="menu"
      aria-label={title}
      onClose={onClose}
      onKeyDown={moveFocus}
      onClick={(event) => event.target === dialog.current && dialog.current?.close()}
    >
      <p class="menu-title">{title}</p>
      <div role="menu" aria-label={title}>
        {entries.map((entry) => (
          <button
            type="button"
            role="menuitem"
            class={entry.danger ? "danger" : ""}
            onClick={() => choose(entry)}
          >
            {entry.icon && <entry.icon />}
            <span>{entry.label}</span>
          </button>
        ))}
      </div>
    </dialog>
  );
}
