import { X } from "lucide-preact";
import { type ComponentChildren, createContext } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../language";
import { Button, IconButton } from "./button";
import { openOverlay } from "./overlays";

/** Closes the dialog around a component, if there is one. */
export const CloseDialog = createContext<(() => void) | null>(null);

type Content = (close: () => void) => ComponentChildren;

/** Opens a modal dialog, a sheet on phones. The promise settles when it closes. */
export function openDialog(title: string, content: Content, { wide = false } = {}): Promise<void> {
  return new Promise((closed) => {
    openOverlay((remove) => {
      const onClose = () => {
        remove();
        closed();
      };
      return <Dialog title={title} wide={wide} content={content} onClose={onClose} />;
    });
  });
}

function Dialog(props: { title: string; wide: boolean; content: Content; onClose: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const close = () => dialog.current?.close();
  useLayoutEffect(() => {
    dialog.current?.showModal();
    // On a phone that would raise the keyboard over what is yet to be read.
    if (matchMedia("(pointer: coarse)").matches) return;
    dialog.current?.querySelector<HTMLElement>("form :is(input, textarea, select)")?.focus();
  }, []);
  return (
    <dialog
      ref={dialog}
      class={props.wide ? "dialog wide" : "dialog"}
      aria-labelledby={titleId}
      onClose={props.onClose}
    >
      <div class="dialog-head">
        <h2 id={titleId}>{props.title}</h2>
        <IconButton icon={X} label={t("Close")} onClick={close} />
      </div>
      <div class="dialog-body">
        <CloseDialog.Provider value={close}>{props.content(close)}</CloseDialog.Provider>
      </div>
    </dialog>
  );
}

/** Asks before something that is hard to undo. `action` is the text of the button that goes ahead. */
export async function confirm(
  title: string,
  explanation: ComponentChildren,
  action: string,
): Promise<boolean> {
  let agreed = false;
  await openDialog(title, (close) => {
    const agree = () => {
      agreed = true;
      close();
    };
    return (
      <div class="stack">
        <div>{explanation}</div>
        <div class="form-actions">
          <Button onClick={close}>{t("Cancel")}</Button>
          <Button kind="danger" onClick={agree}>
            {action}
          </Button>
        </div>
      </div>
    );
  });
  return agreed;
}
