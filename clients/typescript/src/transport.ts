/** Calls over HTTP: one attempt, the refresh of a sign-in, and retries under one request id. */
import type { ErrorBody, ErrorCode, SignedIn } from "./schema.js";

export const BASE = "/api/v1";
const WORTH_RETRYING = new Set([0, 502, 503, 504]);

/** A refusal, or status 0 when no answer came. `message` is fit to show. */
export class ApiError extends Error {
  /** The id that the call was sent under. Sending it again under this id is safe. */
  requestId?: string;
  retryAfterMs = 0;

  constructor(
    readonly status: number,
    /** A later server may add codes. `unknown` is an answer that is not the server's, such as a proxy's. */
    readonly code: ErrorCode | "unreachable" | "unknown" | (string & {}),
    message: string,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

export interface ClientOptions {
  /** An agent's token, or the access token of an earlier sign-in. */
  token?: string;
  refreshToken?: string;
  /** In a browser, leaves the tokens to the server's cookies, which no script can read. */
  cookies?: boolean;
  /** Told of each new pair of tokens, so that they can be stored. A refresh token works once. */
  onTokens?: (signedIn: SignedIn) => void;
  /** Told when the sign-in is over and cannot be refreshed. */
  onSignedOut?: () => void;
  /** How long a call is repeated while the server is away. 60 seconds by default. */
  keepTryingMs?: number;
  /** How long an attempt may go without a byte of its answer. 20 seconds by default. */
  attemptTimeoutMs?: number;
  /** With `false`, a 429 is thrown at once. Otherwise the call waits as long as the server asks. */
  waitOutRateLimits?: boolean;
  fetch?: typeof fetch;
}

/** The body of an answer, with its headers. */
export type Content = Blob & { headers: Headers };

/** `crypto.randomUUID` is withheld from pages served over plain http; `getRandomValues` is not. */
export function randomId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Grows to three seconds, with jitter so that a whole table does not come back at once. */
export function backoffMs(failures: number): number {
  return Math.min(3000, 250 * 2 ** failures) * (0.5 + Math.random() / 2);
}

/** Adds the parameters that have a value to a path. Its type stays, since it means the same route. */
export function withQuery<Path extends string>(path: Path, parameters: Record<string, unknown>): Path {
  const given = Object.entries(parameters).filter(([, value]) => value != null && value !== "");
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return given.length ? (`${path}${path.includes("?") ? "&" : "?"}${query}` as Path) : path;
}

export async function parse<T>(content: Blob): Promise<T> {
  return content.size ? JSON.parse(await content.text()) : (undefined as T);
}

/** Every entry of a list, given the call that reads one page. */
export async function* paged<Entry>(
  readPage: (cursor?: string) => Promise<{ items: Entry[]; next_cursor: string | null }>,
): AsyncGenerator<Entry> {
  let cursor: string | undefined;
  do {
    const page = await readPage(cursor);
    yield* page.items;
    cursor = page.next_cursor ?? undefined;
  } while (cursor);
}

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

async function refusalOf({ status, headers }: Response, content: Blob): Promise<ApiError> {
  const body = await parse<Partial<ErrorBody>>(content).catch(() => undefined);
  const message = body?.message ?? `The server answered with status ${status}.`;
  const refusal = new ApiError(status, body?.error ?? "unknown", message, body?.details ?? {});
  refusal.retryAfterMs = Number(headers.get("Retry-After")) * 1000 || 0;
  return refusal;
}

/** Keeps one caller signed in to one server, and makes each of their commands take effect once. */
export class Transport {
  /** Where the API's paths begin. */
  readonly base: string;
  token?: string;
  refreshToken?: string;
  private refreshing: Promise<void> | null = null;

  constructor(
    url: string,
    readonly options: ClientOptions = {},
  ) {
    if (!/^https?:\/\/[^/]/.test(url)) throw new TypeError(`The server's URL must be http(s), not "${url}".`);
    this.base = url.replace(/\/+$/, "") + BASE;
    this.token = options.token;
    this.refreshToken = options.refreshToken;
  }

  /** One attempt, with no refresh and no retry. A `Blob` is sent as it is, anything else as JSON. */
  async send(method: string, path: string, body?: unknown, requestId?: string): Promise<Content> {
    const isFile = body instanceof Blob;
    // Made before the attempt, so that what cannot be sent is not taken for a lost connection.
    const isInBody = requestId && body && !isFile && /[^!-~]/.test(requestId); // A header holds only ASCII.
    const payload = isFile ? body : JSON.stringify(isInBody ? { ...body, request_id: requestId } : body);
    const headers = this.headers();
    if (requestId) headers.set("Idempotency-Mode", "strict");
    if (requestId && !isInBody) headers.set("Idempotency-Key", requestId);
    if (payload) headers.set("Content-Type", isFile ? "application/octet-stream" : "application/json");
    const isSlow = isFile || /\/export($|\?)/.test(path);
    const stalled = new AbortController();
    let watchdog: ReturnType<typeof setTimeout> | undefined;
    const keepWaiting = () => {
      clearTimeout(watchdog);
      if (!isSlow) watchdog = setTimeout(() => stalled.abort(), this.options.attemptTimeoutMs ?? 20_000);
    };
    let response: Response;
    let content: Content;
    try {
      keepWaiting();
      response = await this.fetch(path, { method, headers, signal: stalled.signal, body: payload });
      content = await readBody(response, keepWaiting);
    } catch (cause) {
      const advice = requestId ? "Check whether it happened before you try again." : "Check your connection.";
      throw Object.assign(new ApiError(0, "unreachable", `The server did not answer. ${advice}`), { cause });
    } finally {
      clearTimeout(watchdog);
    }
    if (response.ok) return content;
    throw await refusalOf(response, content);
  }

  /** Repeats the call, under one request id, until the server answers: it takes effect once. */
  async request(method: string, path: string, body?: unknown, givenId?: string): Promise<Content> {
    const requestId = method === "GET" ? undefined : givenId || randomId();
    const { keepTryingMs = 60_000, waitOutRateLimits = true } = this.options;
    const deadline = Date.now() + keepTryingMs;
    for (let failures = 0; ; failures++) {
      try {
        return await this.signedIn(() => this.send(method, path, body, requestId));
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        error.requestId = requestId;
        const mayPass = WORTH_RETRYING.has(error.status) || (waitOutRateLimits && error.status === 429);
        if (!mayPass || Date.now() + error.retryAfterMs > deadline) throw error;
        await new Promise((resume) => setTimeout(resume, error.retryAfterMs + backoffMs(failures)));
      }
    }
  }

  /** Opens an answer that is read as it comes. */
  stream(path: string, signal: AbortSignal): Promise<Response> {
    return this.signedIn(async () => {
      const response = await this.fetch(path, { headers: this.headers(), signal });
      if (response.ok) return response;
      throw await refusalOf(response, await response.blob());
    });
  }

  /** Makes an attempt, and another after a refresh if it needs one. Calls at the same moment share that. */
  async signedIn<T>(attempt: () => Promise<T>): Promise<T> {
    const sentWith = this.token;
    try {
      return await attempt();
    } catch (error) {
      const isStale =
        error instanceof ApiError && error.status === 401 && error.code !== "invalid_credentials";
      if (!isStale || !(this.options.cookies || this.refreshToken)) throw error;
    }
    if (sentWith === this.token) {
      this.refreshing ??= this.refresh().finally(() => {
        this.refreshing = null;
      });
      // Each call gets an error of its own, because it writes its request id there.
      await this.refreshing.catch((error: unknown) => {
        if (!(error instanceof ApiError)) throw error;
        throw Object.assign(new ApiError(error.status, error.code, error.message), error);
      });
    }
    return attempt();
  }

  /** Takes the tokens of a sign-in for the calls that follow. */
  adopt(signedIn: SignedIn): void {
    if (this.options.cookies) return;
    this.token = signedIn.access_token;
    this.refreshToken = signedIn.refresh_token;
    this.options.onTokens?.(signedIn);
  }

  private async refresh(): Promise<void> {
    try {
      this.adopt(await parse(await this.send("POST", "/auth/refresh", { refresh_token: this.refreshToken })));
    } catch (error) {
      if (error instanceof ApiError && error.status === 401) {
        this.refreshToken = undefined;
        this.options.onSignedOut?.();
      }
      throw error;
    }
  }

  private headers(): Headers {
    return new Headers(this.token ? { Authorization: `Bearer ${this.token}` } : {});
  }

  private fetch(path: string, init: RequestInit): Promise<Response> {
    const credentials = this.options.cookies ? "include" : "omit";
    return (this.options.fetch ?? fetch)(this.base + path, { ...init, credentials });
  }
}
