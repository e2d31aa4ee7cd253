// The least HTTP and WebSocket that a client needs, on bare TCP sockets.
// Every socket reads into one shared buffer, and a message is handed on as a range of it, uncopied.
import { randomBytes } from "node:crypto";
import net from "node:net";

export const HOST = "127.0.0.1";
const [TEXT, BINARY, CLOSE, PING, PONG] = [0x81, 0x82, 0x88, 0x89, 0x8a];
const [FIRST_FRAGMENT, FRAGMENT, LAST_FRAGMENT] = [0x01, 0x00, 0x80];
const NO_CLOSE_FRAME = 1006;
const shared = Buffer.allocUnsafe(1 << 20);
const mask = randomBytes(4);

function dial(port, onBytes, onClose) {
  const callback = (length) => void onBytes(length);
  const socket = net.connect({ host: HOST, port, noDelay: true, onread: { buffer: shared, callback } });
  let cause = "";
  socket.on("error", (error) => (cause = error.code));
  socket.on("close", () => onClose(cause));
  return socket;
}

/** A kept-alive connection with one request in flight. Any answer but 200 throws. */
export class HttpConnection {
  #partial = "";
  #closing = false;

  constructor(port, onAnswer) {
    this.onAnswer = onAnswer;
    this.socket = dial(
      port,
      (length) => this.#read(length),
      (cause) => {
        if (!this.#closing) throw new Error(`the server closed a writer's connection ${cause}`);
      },
    );
    this.opened = new Promise((resolve) => this.socket.once("connect", resolve));
  }

  post(path, token, body) {
    this.socket.write(
      `POST ${path} HTTP/1.1\r\nHost: ${HOST}\r\nAuthorization: Bearer ${token}\r\n` +
        `Content-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
      "latin1",
    );
  }

  close() {
    this.#closing = true;
    this.socket.destroy();
  }

  #read(length) {
    const text = (this.#partial += shared.latin1Slice(0, length));
    const headEnd = text.indexOf("\r\n\r\n");
    if (headEnd < 0) return;
    const declared = /content-length: (\d+)/i.exec(text);
    if (!declared) throw new Error(`an answer has no Content-Length: ${text}`);
    if (text.length < headEnd + 4 + Number(declared[1])) return;
    if (!text.startsWith("HTTP/1.1 200")) throw new Error(`a transfer was refused: ${text}`);
    this.#partial = "";
    this.onAnswer();
  }
}

/** A WebSocket client that answers pings. `listener` has `onMessage(buffer, start, end)` and `onClose(code)`. */
export class WebSocketConnection {
  #upgraded = false;
  #closed = false;
  #held = [];
  #fragments = [];
  #bytesMissing = 0;

  constructor(port, path, token, listener) {
    this.listener = listener;
    this.socket = dial(port, (length) => this.#read(length), () => this.#end(NO_CLOSE_FRAME));
    this.socket.write(
      `GET ${path} HTTP/1.1\r\nHost: ${HOST}:${port}\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n` +
        `Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: ${randomBytes(16).toString("base64")}\r\n` +
        `Authorization: Bearer ${token}\r\n\r\n`,
    );
  }

  /** Sends a string as text and a buffer as binary, of less than 64 KiB. */
  send(message, kind = typeof message === "string" ? TEXT : BINARY) {
    const payload = Buffer.from(message);
    const start = payload.length < 126 ? 6 : 8;
    const frame = Buffer.allocUnsafe(start + payload.length);
    frame[0] = kind;
    frame[1] = 0x80 | Math.min(payload.length, 126);
    if (start === 8) frame.writeUInt16BE(payload.length, 2);
    frame.set(mask, start - 4);
    for (let i = 0; i < payload.length; i++) frame[start + i] = payload[i] ^ mask[i & 3];
    this.socket.write(frame);
  }

  close() {
    this.#closed = true;
    this.socket.destroy();
  }

  #end(code) {
    if (this.#closed) return;
    this.close();
    this.listener.onClose(code);
  }

  #read(length) {
    let bytes = shared;
    if (this.#held.length > 0) {
      // A long frame is joined once, when its last piece has come.
      this.#bytesMissing -= length;
      if (this.#bytesMissing > 0) return void this.#held.push(Buffer.from(shared.subarray(0, length)));
      bytes = Buffer.concat([...this.#held, shared.subarray(0, length)]);
      length = bytes.length;
      this.#held = [];
    }
    this.#bytesMissing = 0;
    let at = this.#upgraded ? 0 : this.#readUpgrade(bytes.subarray(0, length));
    if (this.#upgraded) at = this.#readFrames(bytes, at, length);
    if (at < length) this.#held.push(Buffer.from(bytes.subarray(at, length)));
  }

  #readUpgrade(bytes) {
    const headEnd = bytes.indexOf("\r\n\r\n");
    if (headEnd < 0) return 0;
    if (bytes.latin1Slice(9, 12) !== "101") throw new Error(`a socket was refused: ${bytes}`);
    this.#upgraded = true;
    return headEnd + 4;
  }

  #readFrames(bytes, at, length) {
    while (at + 2 <= length && !this.#closed) {
      let size = bytes[at + 1];
      const start = at + (size < 126 ? 2 : size === 126 ? 4 : 10);
      if (start > length) break;
      if (size >= 126) size = size === 126 ? bytes.readUInt16BE(at + 2) : bytes.readUInt32BE(at + 6);
      const end = start + size;
      if (end > length) {
        this.#bytesMissing = end - length;
        break;
      }
      const kind = bytes[at];
      if (kind === TEXT || kind === BINARY) this.listener.onMessage(bytes, start, end);
      else if (kind === FIRST_FRAGMENT || kind === FRAGMENT) this.#fragments.push(Buffer.from(bytes.subarray(start, end)));
      else if (kind === LAST_FRAGMENT) {
        const whole = Buffer.concat([...this.#fragments.splice(0), bytes.subarray(start, end)]);
        this.listener.onMessage(whole, 0, whole.length);
      } else if (kind === PING) this.send(bytes.subarray(start, end), PONG);
      else if (kind === CLOSE) this.#end(size >= 2 ? bytes.readUInt16BE(start) : NO_CLOSE_FRAME);
      else if (kind !== PONG) throw new Error(`a frame is compressed: 0x${kind.toString(16)}`);
      at = end;
    }
    return at;
  }
}
