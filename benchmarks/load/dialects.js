// What each kind of server says on its sockets. A dialect has
//   path(stream)                         where to connect
//   read(stream, buffer, start, end)     turns a message into calls on the stream
//   command(id, body)                    a transfer as a socket message
// Events are told by their first bytes and never parsed, which is what keeps the generator cheap.
import { HOST } from "./wire.js";

function prefix(text) {
  const wanted = Buffer.from(text);
  return (buffer, start) => {
    for (let i = 0; i < wanted.length; i++) if (buffer[start + i] !== wanted[i]) return false;
    return true;
  };
}

const isPlainTransfer = prefix('{"event":"item.transferred"');
const isPlainSnapshot = prefix('{"event":"snapshot"');

/** Worldkeep's own messages, which the `ws` relay and the baseline imitate. */
const plain = {
  path({ table, listens, since, history }) {
    const narrowed = listens ? "" : "&events=world.*";
    // The servers run on copied data, where a cursor without its history is not trusted.
    const cursor = since === undefined ? "" : `&since=${since}${history ? `&history=${history}` : ""}`;
    return `/ws?world_id=${table.id}${narrowed}${cursor}`;
  },
  read(stream, buffer, start, end) {
    if (isPlainTransfer(buffer, start)) return stream.onEvent(buffer, start, end);
    if (isPlainSnapshot(buffer, start)) return;
    const message = JSON.parse(buffer.utf8Slice(start, end));
    stream.history = message.history ?? stream.history;
    if (message.event === "synced") stream.onSynced();
    else if (message.event === "reply" && message.status === 200) stream.onAnswer();
    else if (message.event === "reply") throw new Error(`a transfer was refused: ${JSON.stringify(message)}`);
  },
  command: (id, body) => `{"id":"${id}","command":"transfer","data":${body}}`,
};

const isSocketIoTransfer = prefix('42["item.transferred"');

const socketio = {
  path: () => "/socket.io/?EIO=4&transport=websocket",
  read(stream, buffer, start, end) {
    if (isSocketIoTransfer(buffer, start)) return stream.onEvent(buffer, start, end);
    const packet = buffer.latin1Slice(start, Math.min(start + 2, end));
    if (packet === "43") stream.onAnswer();
    else if (packet === "2") stream.send("3");
    else if (packet === "0{") stream.send(`40${JSON.stringify(stream.listens ? { world_id: stream.table.id } : {})}`);
    else if (packet === "40") stream.onSynced();
    else throw new Error(`an unexpected Socket.IO packet: ${buffer.utf8Slice(start, end)}`);
  },
  command: (id, body) => `42${id}["transfer",${body}]`,
};

const [JOIN_ROOM, ROOM_STATE, ROOM_STATE_PATCH] = [10, 14, 15];
const EVENT_START = Buffer.from('{"event":"item.transferred"');
const LONG_STRING = 0xda;

const colyseus = {
  async path({ port, table }) {
    const answer = await fetch(`http://${HOST}:${port}/matchmake/joinOrCreate/table`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ world_id: table.id }),
    });
    const seat = await answer.json();
    if (!answer.ok) throw new Error(`no seat in the room: ${JSON.stringify(seat)}`);
    return `/${seat.processId}/${seat.roomId}?sessionId=${seat.sessionId}`;
  },
  read(stream, buffer, start, end) {
    if (buffer[start] === JOIN_ROOM) return stream.send(Buffer.of(JOIN_ROOM));
    if (buffer[start] === ROOM_STATE) return stream.onSynced();
    if (buffer[start] !== ROOM_STATE_PATCH) throw new Error(`an unexpected Colyseus message: ${buffer[start]}`);
    // A patch holds many events, each a string that follows its length in 16 bits.
    const patch = buffer.subarray(start, end);
    for (let at = patch.indexOf(EVENT_START); at >= 0; ) {
      if (patch[at - 3] !== LONG_STRING) throw new Error("a Colyseus patch has an unknown layout");
      const eventEnd = at + patch.readUInt16LE(at - 2);
      stream.onEvent(patch, at, eventEnd);
      at = patch.indexOf(EVENT_START, eventEnd);
    }
  },
};

export const dialects = { plain, socketio, colyseus };
