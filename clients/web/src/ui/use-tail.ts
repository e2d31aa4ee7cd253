import { useLayoutEffect, useRef, useState } from "preact/hooks";

const NEAR_PX = 40;

/** Keeps a log scrolled to its end as it grows, unless the reader has scrolled back. */
export function useTail() {
  const ref = useRef<HTMLDivElement>(null);
  const pinned = useRef(true);
  /** Whether the end of the log is on the screen. */
  const [atEnd, setAtEnd] = useState(false);
  const onScroll = () => {
    const log = ref.current;
    if (!log?.clientHeight) return setAtEnd(false);
    pinned.current = log.scrollHeight - log.scrollTop - log.clientHeight < NEAR_PX;
    setAtEnd(pinned.current);
  };
  const follow = () => {
    if (pinned.current) ref.current?.scrollTo(0, ref.current.scrollHeight);
    onScroll();
  };
  useLayoutEffect(follow);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(follow);
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  // A region that scrolls must be in the keyboard's reach.
  return { atEnd, props: { ref, onScroll, tabIndex: 0 } };
}
