/** Calls to the public API. Tokens stay in cookies that no script can read. */
import { ApiError, paged, parse, Transport, withQuery } from "../../../typescript/src";
import { refusalInWords } from "./refusals";
import type { AnswerAt, BodyAt, KnownPath, Method } from "./types";

export { ApiError, BASE, parse, randomId, withQuery } from "../../../typescript/src";

/** Called when the sign-in is over and cannot be refreshed. */
export const signedOut = { notify: () => {} };

/**
 * Whom this tab takes its user for. Another tab's sign-in changes the cookies before this one hears of it,
 * so each call names the user, and the server refuses to make it as anyone else.
 */
export const expected: { userId?: string | null } = {};

function fetchAsExpected(url: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const headers = new Headers(init?.headers);
  const asksWho = init?.method === "GET" && String(url).endsWith("/auth/me");
  if (expected.userId && !asksWho) headers.set("worldkeep-user", expected.userId);
  return fetch(url, { ...init, headers });
}

export const transport = new Transport(location.origin, {
  cookies: true,
  fetch: fetchAsExpected,
  // A person would rather be told to slow down than watch a button hang.
  waitOutRateLimits: false,
  onSignedOut: () => signedOut.notify(),
});

/** One attempt, with no refresh and no retry. */
export const send = transport.send.bind(transport);

/** The method and the path choose the types of the body and of the answer. */
function verb<M extends Method>(method: M) {
  return async <Path extends string>(path: KnownPath<M, Path>, ...[body]: BodyArgument<BodyAt<M, Path>>) =>
    parse<AnswerAt<M, Path>>(await transport.request(method, path, body));
}

/** A body may be left out if the route needs none of its fields. */
type BodyArgument<Body> = [Body] extends [undefined]
  ? [body?: undefined]
  : object extends Body
    ? [body?: Body]
    : [body: Body];

/** What the pages of a list hold. */
export type ListedAt<Path extends string> =
  AnswerAt<"GET", Path> extends { items: (infer Each)[] } ? Each : never;

export const api = {
  get: verb("GET"),
  post: verb("POST"),
  put: verb("PUT"),
  patch: verb("PATCH"),
  delete: verb("DELETE"),

  /** A read that fails at once when the server is away. */
  probe: async <Path extends string>(path: KnownPath<"GET", Path>) =>
    parse<AnswerAt<"GET", Path>>(await transport.signedIn(() => send("GET", path))),

  /** Every page of a list. */
  async all<Path extends string>(path: KnownPath<"GET", Path>): Promise<ListedAt<Path>[]> {
    const found: ListedAt<Path>[] = [];
    const entries = paged<ListedAt<Path>>(async (cursor) =>
      parse(await transport.request("GET", withQuery(path, { limit: 500, cursor }))),
    );
    for await (const entry of entries) found.push(entry);
    return found;
  },

  /** Saves an answer as a file, and returns its headers. */
  async download<Path extends string>(path: KnownPath<"GET", Path>, fileName: string): Promise<Headers> {
    const content = await transport.request("GET", path);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(content);
    link.download = fileName;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    return content.headers;
  },
};

export function explain(error: unknown): string {
  if (error instanceof ApiError) return refusalInWords(error);
  return error instanceof Error ? error.message : String(error);
}
