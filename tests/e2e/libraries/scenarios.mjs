// Run by test_typescript.py. The process must end by itself, so a world that leaves a timer behind fails too.
import assert from "node:assert/strict";
import { once } from "node:events";
import { Client, paged } from "@worldkeep/client";

const { url, world_id, floor, ...given } = JSON.parse(process.argv[3]);
const gm = new Client(url, { token: given.gm });

async function server(action) {
  console.log(action);
  await once(process.stdin, "data");
}

async function outages() {
  const old = await gm.api.create_item({ world_id, name: "Old", type: "misc", holder: floor });
  const asked = [];
  let isCutOff = false;
  const mira = new Client(url, {
    token: given.mira,
    fetch: (address, init) => {
      asked.push(address);
      return isCutOff ? Promise.reject(new TypeError("Offline")) : fetch(address, init);
    },
  });
  const worlds = await Promise.all([false, true].map((sse) => mira.follow(world_id, { sse, silenceMs: 3000 })));
  const allHold = (test) => Promise.all(worlds.map((world) => world.until(() => test(world))));
  const allAre = (status) => allHold((world) => world.status === status);
  const byId = (snapshot) =>
    Object.entries(snapshot).map(([name, part]) => [name, part.map?.((each) => JSON.stringify(each)).sort() ?? part]);
  async function allAgree() {
    const fresh = await mira.api.get_snapshot({ world_id });
    await allHold((world) => world.status === "live" && world.snapshot.seq === fresh.seq);
    for (const world of worlds) assert.deepEqual(byId(world.snapshot), byId(fresh));
  }
  const [heard, changes, reported] = [[[], []], [], []];
  globalThis.reportError = (error) => reported.push(error);
  for (const [at, world] of worlds.entries()) {
    world.on("item.created", () => assert.fail("A listener's own fault"));
    for (const pattern of ["item.*", "snapshot"]) world.on(pattern, ({ event }) => heard[at].push(event));
  }
  worlds[0].onChange("items", (now, before) => changes.push([now?.name, before?.name]));

  await server("kill");
  await allAre("reconnecting");
  const name = "Line\u2028break";
  const [made] = await Promise.all([gm.api.create_item({ world_id, name, type: "misc", holder: floor }), server("start")]);
  await allAgree();
  assert.deepEqual(heard, [["item.created"], ["item.created"]]);
  assert.equal(worlds[1].get("items", made.id).name, name);
  assert.match(asked.findLast((address) => address.includes("/events")), /since=\d+&history=./);
  assert.equal(reported.length, 2);

  // A frozen server closes nothing, so only the watchdog can tell.
  isCutOff = true;
  await server("pause");
  await allAre("reconnecting");
  await server("resume");
  for (let number = 0; number < 4; number++) await gm.api.create_place({ world_id, name: `Cellar ${number}` });
  await gm.api.delete_item({ item_id: old.id });
  isCutOff = false;
  await allAgree();
  assert.deepEqual(heard, [["item.created", "snapshot"], ["item.created", "snapshot"]]);
  assert.deepEqual(changes, [[name, undefined], [undefined, "Old"]]);

  await gm.api.remove_member({ world_id, user_id: given.miraId });
  for (const world of worlds) await assert.rejects(world.until(() => false), { code: "not_found" });
  await assert.rejects(mira.follow(world_id), { status: 404 });
}

async function calls() {
  const sent = [];
  const { api } = new Client(url, {
    token: given.gm,
    fetch: async (address, init) => {
      const response = await fetch(address, init);
      sent.push(["Key", "Mode"].map((each) => init.headers.get(`Idempotency-${each}`)));
      if (sent.length === 1) throw new TypeError("The connection dropped");
      return response;
    },
  });
  // An empty id is no id, so the library makes one.
  await api.create_item({ world_id, name: "Gem", type: "misc", request_id: "" });
  assert.deepEqual(sent, [[sent[0][0], "strict"], [sent[0][0], "strict"]]);
  const rope = { world_id, name: "Rope", type: "misc", request_id: "縄" };
  assert.deepEqual(await api.create_item(rope), await api.create_item(rope));
  const items = await Array.fromAsync(paged((cursor) => api.list_items({ world_id, cursor, limit: 1 })));
  assert.deepEqual(items.map(({ name }) => name).sort(), ["Gem", "Rope"]);
  await api.import_item_list({ world_id, file: new Blob(["Name,Price\nTinderbox,5 sp\n"]) });
  assert.match(await (await api.export_item_definitions({ world_id })).text(), /Tinderbox/);
  await assert.rejects(api.get_world({ world_id: `${world_id}/places` }), { code: "not_found" });
  await assert.rejects(api.delete_item({ item_id: ".." }), TypeError);

  const pairs = [];
  const { token, refreshToken } = given;
  const sleeper = new Client(url, { token, refreshToken, onTokens: (pair) => pairs.push(pair) });
  const [fen] = await Promise.all([1, 2, 3].map(() => sleeper.api.create_world({ name: "Fen" })));
  assert.equal(pairs.length, 1);
  sleeper.token = token;
  (await sleeper.follow(fen.id)).close();
  assert.equal(pairs.length, 2);

  const away = new Client(url, { keepTryingMs: 100, fetch: () => Promise.reject(new TypeError("Offline")) });
  const lost = away.api.create_world({ name: "Fen", request_id: "first" });
  await assert.rejects(lost, { code: "unreachable", requestId: "first" });

  const cutOff = new Client(url, {
    token,
    refreshToken,
    keepTryingMs: 0,
    fetch: async (address) => {
      if (!address.endsWith("/refresh")) return Response.json({ error: "token_expired" }, { status: 401 });
      await new Promise((later) => setTimeout(later, 100));
      throw new TypeError("Offline");
    },
  });
  const both = await Promise.allSettled(["a", "b"].map((id) => cutOff.api.create_world({ name: id, request_id: id })));
  assert.deepEqual(both.map(({ reason }) => [reason.code, reason.requestId]), [["unreachable", "a"], ["unreachable", "b"]]);
}

await { outages, calls }[process.argv[2]]();
process.stdin.destroy();
