import { useCallback, useEffect, useState } from "preact/hooks";
import { api, type ListedAt } from "./http";
import type { AnswerAt, KnownPath } from "./types";

export interface Resource<T> {
  data: T | undefined;
  error: unknown;
  /** Fetches again. What is shown stays until the new answer comes. */
  reload: () => void;
}

export function useFetched<Path extends string, T>(
  path: Path | null,
  read: (path: Path) => Promise<T>,
): Resource<T> {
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
export const useResource = <Path extends string>(
  path: KnownPath<"GET", Path> | null,
): Resource<AnswerAt<"GET", Path>> =>
  useFetched(path, api.get as (path: string) => Promise<AnswerAt<"GET", Path>>);

/** The same for every page of a list. */
export const useList = <Path extends string>(
  path: KnownPath<"GET", Path> | null,
): Resource<ListedAt<Path>[]> => useFetched(path, api.all<Path>);
