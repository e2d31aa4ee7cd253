import { useEffect } from "preact/hooks";
import type { Resource } from "../../api/use-resource";

const POLL_MS = 10_000;

/** For what changes without an event, such as who is online. */
export function usePolled<T>(resource: Resource<T>): Resource<T> {
  useEffect(() => {
    const timer = setInterval(resource.reload, POLL_MS);
    return () => clearInterval(timer);
  }, []);
  return resource;
}
