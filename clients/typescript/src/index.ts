export { type Api, Client } from "./client.js";
export * from "./events.js";
export { type FollowOptions, LiveWorld, type Status } from "./live.js";
export { reduce } from "./reducer.js";
export type * from "./routes.js";
export type * from "./schema.js";
export * from "./transport.js";
