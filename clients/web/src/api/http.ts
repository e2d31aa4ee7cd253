/** Calls to the public API. Tokens stay in cookies that no script can read. */
import type { AnswerAt, BodyAt, ErrorBody, KnownPath, Method } from "./types";

export const BASE = "/api/v1";
/** How long an attempt may go without a byte of its answer. */
const ATTEMPT_TIMEOUT_MS = 20_000;
const KEEP_TRYING_MS = 60_000;
const WORTH_RETRYING = new Set([0, 502, 503, 504]);

/** A refusal, or status 0 when no answer came. `message` is fit to show. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

/** Called when the sign-in is over and cannot be refreshed. */
export const signedOut = { notify: () => {} };

/** `crypto.randomUUID` is withheld from pages served over plain http; `getRandomValues` is not. */
export function randomId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Grows to three seconds, with jitter so that a whole table does not come back at once. */
export function backoffMs(failures: number): number {
  return Math.min(3000, 250 * 2 ** failures) * (0.5 + Math.random() / 2);
}

type Content = Blob & { headers: Headers };

async function readBody(response: Response, onProgress: () => void): Promise<Content> {
  const pieces: BlobPart[] = [];
  const reader = response.body?.getReader();
  for (let piece = await reader?.read(); piece?.value; piece = await reader?.read()) {
    pieces.push(piece.value);
    onProgress();
  }
  const { headers } = response;
  return Object.assign(new Blob(pieces, { type: headers.get("Content-Type") ?? "" }), { headers });
}

/** One attempt, with no refresh and no retry. A `Blob` is sent as it is, anything else as JSON. */
export async function send(method: string, path: string, body?: unknown, requestId?: string) {
  const isFile = body instanceof Blob;
  const headers: Record<string, string> = requestId
    ? { "Idempotency-Key": requestId, "Idempotency-Mode": "strict" }
    : {};
  if (body !== undefined) headers["Content-Type"] = isFile ? "application/octet-stream" : "application/json";
  const isSlow = isFile || /\/export(\?|$)/.test(path);
  let response: Response;
  let content: Content;
  const stalled = new AbortController();
  let watchdog = 0;
  const keepWaiting = () => {
    clearTimeout(watchdog);
    if (!isSlow) watchdog = setTimeout(() => stalled.abort(), ATTEMPT_TIMEOUT_MS);
  };
  try {
    keepWaiting();
    response = await fetch(BASE + path, {
      method,
      headers,
      signal: stalled.signal,
      body: isFile ? body : JSON.stringify(body),
    });
    content = await readBody(response, keepWaiting);
  } catch {
    const advice = requestId ? "Check whether it happened before you try again." : "Check your connection.";
    throw new ApiError(0, "unreachable", `The server did not answer. ${advice}`);
  } finally {
    clearTimeout(watchdog);
  }
  if (response.ok) return content;
  const refusal = await parse<Partial<ErrorBody>>(content).catch(() => undefined);
  const message = refusal?.message ?? `The server answered with status ${response.status}.`;
  throw new ApiError(response.status, refusal?.error ?? "unknown", message, refusal?.details ?? {});
}

export async function parse<T>(content: Blob): Promise<T> {
  return content.size ? JSON.parse(await content.text()) : (undefined as T);
}

let refreshing: Promise<unknown> | null = null;

/** Calls that find the access token expired at the same moment share one refresh. */
async function sendSignedIn(...call: Parameters<typeof send>) {
  try {
    return await send(...call);
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 401) || error.code === "invalid_credentials")
      throw error;
  }
  refreshing ??= send("POST", "/auth/refresh", {}).finally(() => {
    refreshing = null;
  });
  try {
    await refreshing;
  } catch (error) {
    if (error instanceof ApiError && error.status === 401) signedOut.notify();
    throw error;
  }
  return send(...call);
}

/** Repeats the call, under one request id, until the server answers: it takes effect once. */
async function persist(method: string, path: string, body?: unknown) {
  const requestId = method === "GET" ? undefined : randomId();
  const deadline = Date.now() + KEEP_TRYING_MS;
  for (let failures = 0; ; failures++) {
    try {
      return await sendSignedIn(method, path, body, requestId);
    } catch (error) {
      if (!(error instanceof ApiError && WORTH_RETRYING.has(error.status)) || Date.now() > deadline)
        throw error;
    }
    await new Promise((resume) => setTimeout(resume, backoffMs(failures)));
  }
}

/** The method and the path choose the types of the body and of the answer. */
function verb<M extends Method>(method: M) {
  return async <Path extends string>(path: KnownPath<M, Path>, ...[body]: BodyArgument<BodyAt<M, Path>>) =>
    parse<AnswerAt<M, Path>>(await persist(method, path, body));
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

/** Adds the parameters that have a value to a path. Its type stays, since it means the same route. */
export function withQuery<Path extends string>(path: Path, parameters: Record<string, unknown>): Path {
  const given = Object.entries(parameters).filter(([, value]) => value != null && value !== "");
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return given.length ? (`${path}${path.includes("?") ? "&" : "?"}${query}` as Path) : path;
}

export const api = {
  get: verb("GET"),
  post: verb("POST"),
  put: verb("PUT"),
  patch: verb("PATCH"),
  delete: verb("DELETE"),

  /** A read that fails at once when the server is away. */
  probe: async <Path extends string>(path: KnownPath<"GET", Path>) =>
    parse<AnswerAt<"GET", Path>>(await sendSignedIn("GET", path)),

  /** Every page of a list. */
  async all<Path extends string>(path: KnownPath<"GET", Path>): Promise<ListedAt<Path>[]> {
    const found: ListedAt<Path>[] = [];
    let cursor: string | null = null;
    do {
      const page: { items: ListedAt<Path>[]; next_cursor: string | null } = await parse(
        await persist("GET", withQuery(path, { limit: 500, cursor })),
      );
      found.push(...page.items);
      cursor = page.next_cursor;
    } while (cursor);
    return found;
  },

  /** Saves an answer as a file, and returns its headers. */
  async download<Path extends string>(path: KnownPath<"GET", Path>, fileName: string): Promise<Headers> {
    const content = await persist("GET", path);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(content);
    link.download = fileName;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    return content.headers;
  },
};

export function explain(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
