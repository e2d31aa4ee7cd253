import { signal } from "@preact/signals";
import type { AnchorHTMLAttributes } from "preact";

/** The address bar's path. Reading it in a component redraws that component on navigation. */
export const path = signal(location.pathname);

addEventListener("popstate", () => {
  path.value = location.pathname;
});

export function navigate(to: string, { replace = false } = {}): void {
  history[replace ? "replaceState" : "pushState"](null, "", to);
  path.value = location.pathname;
}

export const segments = () => path.value.split("/").filter(Boolean);

/** The address of a page of a world, such as `pageUrl(world.id, "gm", "history")`. */
export const pageUrl = (worldId: string, ...parts: string[]) => ["/play", worldId, ...parts].join("/");

export function Link({ href, ...rest }: AnchorHTMLAttributes<HTMLAnchorElement> & { href: string }) {
  const follow = (event: MouseEvent) => {
    if (event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(href);
  };
  return <a {...(rest as object)} href={href} onClick={follow} />;
}
