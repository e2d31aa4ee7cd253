// The ceiling: `ws` batched by hand. An event is framed once, and what one turn of the loop
// gathered goes to each subscriber in one write.
import { Sender, WebSocketServer } from "ws";
import { BACKLOG, eventFor, HOST, PORT, transferServer } from "./relay.js";

const TEXT_FRAME = { fin: true, opcode: 1, mask: false, readOnly: true, rsv1: false };
const rooms = new Map();

function roomOf(worldId) {
  if (!rooms.has(worldId)) rooms.set(worldId, { sockets: new Set(), frames: [], answers: [] });
  return rooms.get(worldId);
}

function flush(room) {
  const batch = Buffer.concat(room.frames.splice(0));
  for (const socket of room.sockets) socket.write(batch);
  for (const answer of room.answers.splice(0)) answer();
}

function relay(transfer, answer) {
  const event = eventFor(transfer);
  const room = roomOf(event.world_id);
  if (room.frames.length === 0) setImmediate(flush, room);
  room.frames.push(...Sender.frame(Buffer.from(JSON.stringify(event)), TEXT_FRAME));
  room.answers.push(() => answer({ seq: event.seq }));
}

const server = transferServer(relay);
new WebSocketServer({ server }).on("connection", (client, { url, socket }) => {
  const query = new URLSearchParams(url.split("?")[1]);
  const { sockets } = roomOf(query.get("world_id"));
  if (!query.has("events")) sockets.add(socket);
  client.on("close", () => sockets.delete(socket));
  client.on("message", (message) => {
    const { id, data } = JSON.parse(message);
    relay(data, (result) => client.send(JSON.stringify({ event: "reply", id, status: 200, data: result })));
  });
  client.send('{"event":"synced"}');
});
server.listen(PORT, HOST, BACKLOG);
