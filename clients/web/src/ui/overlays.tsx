/** Dialogs and menus live here, apart from what opened them, so that no event can take one away. */
import { signal } from "@preact/signals";
import { type ComponentChildren, Fragment } from "preact";
import { useLayoutEffect } from "preact/hooks";

const overlays = signal<{ key: number; content: ComponentChildren }[]>([]);
let lastKey = 0;

export function openOverlay(draw: (remove: () => void) => ComponentChildren): void {
  const key = ++lastKey;
  const remove = () => {
    overlays.value = overlays.value.filter((overlay) => overlay.key !== key);
  };
  overlays.value = [...overlays.value, { key, content: draw(remove) }];
}

/** Drawn once by each screen, inside its contexts. Leaving the screen closes what is open. */
export function Overlays() {
  useLayoutEffect(
    () => () => {
      overlays.value = [];
    },
    [],
  );
  return (
    <>
      {overlays.value.map(({ key, content }) => (
        <Fragment key={key}>{content}</Fragment>
      ))}
    </>
  );
}

/** Puts a floating element under its anchor, or above where there is no room, and on the screen. */
export function placeBeside(element: HTMLElement, anchor: DOMRect): void {
  const [width, height, gap] = [element.offsetWidth, element.offsetHeight, 8];
  const fitsBelow = anchor.bottom + height + 2 * gap < innerHeight;
  const top = fitsBelow ? anchor.bottom + gap / 2 : anchor.top - height - gap / 2;
  element.style.setProperty("--top", `${Math.max(gap, Math.min(top, innerHeight - height - gap))}px`);
  element.style.setProperty("--left", `${Math.max(gap, Math.min(anchor.left, innerWidth - width - gap))}px`);
}
