// The load generator. It reads one step a line, as JSON, and prints one result a line.
// Anything missing, doubled or refused ends it with {"error": …}. It only ever connects to loopback.
import { createInterface } from "node:readline";
import { Mover, Stream, Writer } from "./clients.js";
import { dialects } from "./dialects.js";
import { Run } from "./run.js";

const OPENED_AT_ONCE = 100;
let dialect, tables, subscribers, writers, stalled;

const subscriber = ({ port, token, world_id }) =>
  new Stream(dialect, { port, token, table: tables.get(world_id), listens: true });

function checkEverySubscriberGotEveryEventOnce() {
  for (const { received, table } of subscribers.filter(({ table }) => table.subscribers > 0)) {
    if (received !== table.transfers) {
      throw new Error(`a subscriber got ${received} events for ${table.transfers} transfers`);
    }
  }
}

async function openSubscribers(atOnce, since) {
  const waiting = subscribers.values();
  const opener = async () => {
    for (const stream of waiting) {
      await stream.open(since);
      stream.table.subscribers++;
    }
  };
  await Promise.all(Array.from({ length: atOnce }, opener));
  checkEverySubscriberGotEveryEventOnce();
}

const steps = {
  async connect({ plan }) {
    dialect = dialects[plan.dialect];
    tables = new Map(plan.tables.map(({ id, place_id }) => [id, { id, placeId: place_id, transfers: 0, subscribers: 0 }]));
    subscribers = plan.subscribers.map(subscriber);
    const mover = (player) => new Mover(player, tables.get(player.world_id));
    writers = plan.writers.map(({ port, movers }) => new Writer(dialect, port, movers.map(mover), plan.over_socket));
    await openSubscribers(OPENED_AT_ONCE, plan.since ?? undefined);
  },

  async run(step) {
    const run = new Run(writers, step);
    for (const stream of subscribers) stream.run = run;
    const result = await run.measure();
    for (const stream of subscribers) stream.run = null;
    checkEverySubscriberGotEveryEventOnce();
    return result;
  },

  hang_up() {
    for (const stream of subscribers) stream.close();
    for (const table of tables.values()) table.subscribers = 0;
  },

  /** All subscribers come back at once. One that is sent a snapshot instead of its events fails the check. */
  async resume({ since }) {
    const [startedAt, cpuBefore] = [performance.now(), process.cpuUsage()];
    await openSubscribers(subscribers.length, since);
    const [seconds, cpu] = [(performance.now() - startedAt) / 1000, process.cpuUsage(cpuBefore)];
    return { seconds, generator_cpu_percent: (cpu.user + cpu.system) / 1e4 / seconds };
  },

  /** Opens one more stream, which stops reading once it is in sync. */
  async stall({ player }) {
    stalled = subscriber(player);
    await stalled.open();
    stalled.received = stalled.table.transfers;
    stalled.connection.socket.pause();
  },

  /** Reads what waited for the stalled stream: it ends in a close code, or in 0 if every event was kept for it. */
  drain_stalled: () =>
    new Promise((resolve) => {
      stalled.onClose = (code) => resolve({ close_code: code });
      stalled.run = { onDelivery: () => stalled.received === stalled.table.transfers && resolve({ close_code: 0 }) };
      stalled.connection.socket.resume();
    }),
};

process.on("uncaughtException", (error) => {
  console.log(JSON.stringify({ error: error.message }));
  process.exit(1);
});

for await (const line of createInterface({ input: process.stdin })) {
  const step = JSON.parse(line);
  console.log(JSON.stringify((await steps[step.name](step)) ?? {}));
}
process.exit(0);
