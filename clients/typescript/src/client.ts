import { type FollowOptions, LiveWorld } from "./live.js";
import { OPERATIONS, type Operations } from "./schema.js";
import { Transport, withQuery } from "./transport.js";

/** Every operation, by its id. One object holds its path's, its query's and its body's fields. */
export type Api = {
  [Name in keyof Operations]: (
    ...input: object extends Operations[Name]["input"]
      ? [input?: Operations[Name]["input"]]
      : [input: Operations[Name]["input"]]
  ) => Promise<Operations[Name]["answer"]>;
};

/** Speaks to one server as one caller. An answer that signs someone in makes them that caller. */
export class Client extends Transport {
  readonly api = Object.fromEntries(
    Object.entries(OPERATIONS).map(([name, route]) => [name, (input = {}) => this.call(route, input)]),
  ) as unknown as Api;

  /** Resolves when the world is up to date, however long the server is away. Close it when you are done. */
  async follow(worldId: string, options?: FollowOptions): Promise<LiveWorld> {
    const world = new LiveWorld(this, worldId, options);
    await world.until(() => world.status === "live");
    return world;
  }

  private async call(route: string, input: Record<string, unknown>): Promise<unknown> {
    const [method = "", template = "", ...queryNames] = route.split(" ");
    const { request_id, ...fields } = input;
    const take = (name: string) => {
      const value = fields[name];
      delete fields[name];
      return value;
    };
    const path = template.replace(/\{(\w+)\}/g, (_, name) => {
      const value = String(take(name) ?? "");
      // A URL drops such a segment, and would then name another route.
      if (/^\.{0,2}$/.test(value)) throw new TypeError(`${name} is required, and cannot be "${value}".`);
      return encodeURIComponent(value);
    });
    const hasBody = method !== "GET" && method !== "DELETE";
    const query = Object.fromEntries(queryNames.map((name) => [name, take(name)]));
    const body = fields.file instanceof Blob ? fields.file : hasBody ? fields : undefined;
    // Unknown fields go along, so that the server refuses them by name.
    const address = withQuery(path, hasBody ? query : { ...query, ...fields });
    const content = await this.request(method, address, body, request_id as string | undefined);
    if (!content.type.startsWith("application/json")) return content;
    const answer = JSON.parse(await content.text());
    if (answer?.access_token && answer.refresh_token) this.adopt(answer);
    return answer;
  }
}
