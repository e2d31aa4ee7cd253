import { type Signal, signal } from "@preact/signals";

/** A preference kept in this browser. Where storage is refused it lasts until the page closes. */
export function stored<T>(name: string, initial: T): Signal<T> {
  const key = `worldkeep.${name}`;
  const guarded = <R>(action: () => R) => {
    try {
      return action();
    } catch {
      return null;
    }
  };
  const value = signal<T>(guarded(() => JSON.parse(localStorage.getItem(key) ?? "null")) ?? initial);
  value.subscribe((now) => guarded(() => localStorage.setItem(key, JSON.stringify(now))));
  return value;
}
