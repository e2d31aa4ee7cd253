export type * from "./events";
export type * from "./routes";
export type * from "./schema";
