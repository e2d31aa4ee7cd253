import { useCallback, useEffect, useState } from "preact/hooks";
import { api } from "./http";

export interface Resource<T> {
  data: T | undefined;
  error: unknown;
  /** Fetches again. What is shown stays until the new answer comes. */
  reload: () => void;
}

export function useFetched<T>(path: string | null, read: (path: string) => Promise<T>): Resource<T> {
  const [answer, setAnswer] = useState<{ path: string; data?: T; error?: unknown }>();
  const [round, setRound] = useState(0);
  useEffect(() => {
    if (path === null) return;
    let wanted = true;
    read(path).then(
      (data) => wanted && setAnswer({ path, data }),
      (error) => wanted && setAnswer({ path, error }),
    );
    return () => {
      wanted = false;
    };
  }, [path, round]);
  const reload = useCallback(() => setRound((last) => last + 1), []);
  const current = answer?.path === path ? answer : undefined;
  return { data: current?.data, error: current?.error, reload };
}

/** What a GET answers, for things that the snapshot does not carry. A `null` path asks nothing. */
export const useResource = <T>(path: string | null) => useFetched<T>(path, api.get);

/** The same for every page of a list. */
export const useList = <T>(path: string | null) => useFetched<T[]>(path, api.all);
