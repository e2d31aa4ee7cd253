/** Dragging by mouse, pen or finger. The drag is held here, so redrawing the table cannot break it. */
import { signal } from "@preact/signals";
import type { Holder, Item } from "../api/types";
import { stackName } from "../format";
import { ItemAvatar } from "./item-look";

const SLACK_PX = 6;
const LONG_PRESS_MS = 250;

export const dragged = signal<Item | null>(null);
const pointer = signal({ x: 0, y: 0 });

export type OnDrop = (to: Holder, at: DOMRect, split: boolean) => void;

/** Spread on an element to let items be dropped on it. The innermost target wins. */
export const dropTarget = (holder: Holder) => ({ "data-drop": JSON.stringify(holder) });

function holdStill(event: Event) {
  if (dragged.peek() && event.cancelable) event.preventDefault();
}

// A browser decides as a touch begins whether anyone may stop it from scrolling, so this comes first.
addEventListener("touchmove", holdStill, { passive: false });
addEventListener("contextmenu", holdStill);

/** Call on pointerdown. A mouse lifts the item by moving it; a finger by holding it, so lists still scroll. */
export function watchForDrag(down: PointerEvent, item: Item, onDrop: OnDrop): void {
  if (down.button || !down.isPrimary) return;
  const isTouch = down.pointerType === "touch";
  const watching = new AbortController();
  const options = { signal: watching.signal, passive: false };
  let target: HTMLElement | null = null;

  const follow = ({ clientX: x, clientY: y }: PointerEvent) => {
    pointer.value = { x, y };
    dragged.value = item;
    target?.removeAttribute("data-over");
    target = document.elementFromPoint(x, y)?.closest<HTMLElement>("[data-drop]") ?? null;
    target?.setAttribute("data-over", "");
  };
  const timer = isTouch ? setTimeout(() => follow(down), LONG_PRESS_MS) : 0;
  const stop = () => {
    clearTimeout(timer);
    watching.abort();
    target?.removeAttribute("data-over");
    dragged.value = null;
  };
  const onMove = (event: PointerEvent) => {
    const hasMoved = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > SLACK_PX;
    if (dragged.peek() || (hasMoved && !isTouch)) follow(event);
    else if (hasMoved) stop();
  };
  const onUp = (event: PointerEvent) => {
    if (!dragged.peek()) return stop();
    follow(event);
    const holder = target?.dataset.drop;
    stop();
    // The click that ends a drag must not open the item's menu.
    addEventListener("click", (click) => click.stopPropagation(), {
      capture: true,
      signal: AbortSignal.timeout(50),
    });
    if (holder)
      onDrop(JSON.parse(holder), new DOMRect(event.clientX - 24, event.clientY - 20, 48, 40), event.shiftKey);
  };
  addEventListener("pointermove", onMove, options);
  addEventListener("pointerup", onUp, options);
  addEventListener("pointercancel", stop, options);
  addEventListener("keydown", (event) => event.key === "Escape" && stop(), options);
  // Touches keep going to the element that they began on, even once it has left the page.
  down.target?.addEventListener("touchmove", holdStill, options);
}

export function DragGhost() {
  const item = dragged.value;
  if (!item) return null;
  const { x, y } = pointer.value;
  return (
    <div class="drag-ghost" style={{ left: `${x}px`, top: `${y}px` }} aria-hidden="true">
      <ItemAvatar item={item} size="small" />
      <span class="truncate">{stackName(item.name, item.quantity)}</span>
    </div>
  );
}
