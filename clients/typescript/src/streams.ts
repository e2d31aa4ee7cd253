/** One connection to a world's stream, as a WebSocket or as Server-Sent Events. */
import type { StreamMessage } from "./events.js";
import type { StreamToken } from "./schema.js";
import { parse, type Transport, withQuery } from "./transport.js";

export interface Attempt {
  transport: Transport;
  query: { world_id: string; since?: number; history?: string };
  isFirst: boolean;
  /** Hangs up. Nothing is reported after it. */
  signal: AbortSignal;
  onBytes(): void;
  onMessage(message: StreamMessage): void;
  /** Hands over the way to make a quiet server say something. */
  onOpen(askForSignOfLife: () => void): void;
}

/** Both readers resolve when the connection ends, and reject when it could not be made. */
export async function readSocket(attempt: Attempt): Promise<void> {
  const { transport, query, signal } = attempt;
  const world = `/worlds/${encodeURIComponent(query.world_id)}`;
  const ask = (method: string, path: string) => transport.signedIn(() => transport.send(method, path));
  // A WebSocket takes no header, and hides why it was refused. So ask over HTTP, which also refreshes.
  let token: string | undefined;
  if (!transport.options.cookies) {
    token = (await parse<StreamToken>(await ask("POST", `${world}/stream-tokens`))).token;
  } else if (!attempt.isFirst) await ask("GET", world);
  if (signal.aborted) return;

  const address = `${transport.base.replace(/^http/, "ws")}/ws`;
  const socket = new WebSocket(withQuery(address, { ...query, parts: true, token }));
  socket.binaryType = "arraybuffer";
  socket.onopen = () =>
    attempt.onOpen(() => socket.send(JSON.stringify({ id: "alive", command: "get_world", data: {} })));
  // A script cannot see a message arrive bit by bit, so it asks for large ones in parts. An empty one ends them.
  const decoder = new TextDecoder();
  let text = "";
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
    attempt.onBytes();
    if (typeof data === "string") attempt.onMessage(JSON.parse(data));
    else if (data.byteLength) text += decoder.decode(data, { stream: true });
    else {
      const whole = text;
      text = "";
      attempt.onMessage(JSON.parse(whole));
    }
  };
  signal.addEventListener("abort", () => {
    socket.onopen = socket.onmessage = null;
    socket.close();
  });
  await new Promise((ended) => {
    socket.onclose = socket.onerror = ended;
  });
}

export async function readEvents(attempt: Attempt): Promise<void> {
  const { transport, query, signal } = attempt;
  const response = await transport.stream(withQuery("/events", query), signal);
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) {
    if (signal.aborted) return;
    attempt.onBytes();
    // Only the new piece is searched, so that a long snapshot is not read over and over.
    const lines = piece.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
      if (line.startsWith("data:") && !signal.aborted) attempt.onMessage(JSON.parse(line.slice(5)));
    }
  }
}
