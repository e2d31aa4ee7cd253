// Socket.IO: a room for each world, WebSocket transport only, no compression.
import { Server } from "socket.io";
import { BACKLOG, eventFor, HOST, PORT, transferServer } from "./relay.js";

function relay(transfer, answer) {
  const event = eventFor(transfer);
  io.to(event.world_id).emit(event.event, event);
  answer({ seq: event.seq });
}

const server = transferServer(relay);
const io = new Server(server, { transports: ["websocket"], serveClient: false });
io.on("connection", (socket) => {
  const { world_id } = socket.handshake.auth;
  if (world_id) socket.join(world_id);
  socket.on("transfer", relay);
});
server.listen(PORT, HOST, BACKLOG);
