/** Passing messages: toasts for news, and refusals beside the thing that was refused. */
import { signal } from "@preact/signals";
import { CircleAlert, Sparkles } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { ApiError, explain } from "../api/http";
import { placeBeside } from "./overlays";

const SHOWN_MS = 6000;
const toasts = signal<{ key: number; text: string }[]>([]);
const refusal = signal<{ text: string; beside: DOMRect } | null>(null);
let lastKey = 0;

export function toast(text: string): void {
  const key = ++lastKey;
  toasts.value = [...toasts.value.slice(-2), { key, text }];
  setTimeout(() => {
    toasts.value = toasts.value.filter((shown) => shown.key !== key);
  }, SHOWN_MS);
}

/** Waits for a command and, if it is refused, says why beside `where`. Answers whether it succeeded. */
export async function attempt(work: unknown, where: Element | DOMRect): Promise<boolean> {
  // Measured now: the element may be gone by the time the answer comes.
  const beside = where instanceof Element ? where.getBoundingClientRect() : where;
  try {
    await work;
    return true;
  } catch (error) {
    if (!(error instanceof ApiError)) reportError(error);
    refusal.value = { text: explain(error), beside };
    return false;
  }
}

function Refusal({ text, beside }: { text: string; beside: DOMRect }) {
  const bubble = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!bubble.current) return;
    bubble.current.showPopover();
    placeBeside(bubble.current, beside);
    const dismiss = () => {
      refusal.value = null;
    };
    const timer = setTimeout(dismiss, SHOWN_MS + 40 * text.length);
    addEventListener("pointerdown", dismiss);
    return () => {
      clearTimeout(timer);
      removeEventListener("pointerdown", dismiss);
    };
  }, [text, beside]);
  return (
    <div ref={bubble} popover="manual" class="refusal" role="alert">
      <CircleAlert />
      <span>{text}</span>
    </div>
  );
}

export function Notices() {
  const stack = useRef<HTMLDivElement>(null);
  const newest = toasts.value.at(-1);
  // Shown anew for each toast, which lifts it above any dialog opened since.
  useLayoutEffect(() => {
    if (newest) stack.current?.togglePopover(false);
    stack.current?.togglePopover(true);
  }, [newest]);
  return (
    <>
      <div ref={stack} popover="manual" class="toasts" role="status">
        {toasts.value.map(({ key, text }) => (
          <p key={key} class="toast">
            <Sparkles />
            <span>{text}</span>
          </p>
        ))}
      </div>
      {refusal.value && <Refusal {...refusal.value} />}
    </>
  );
}
