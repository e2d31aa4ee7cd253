/** Finds the route that a method and a path mean, such as `POST` and `/items/${string}/open`. */
import type { Routes } from "./schema.js";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

type WithoutQuery<Path extends string> = Path extends `${infer Start}?${string}` ? Start : Path;
type Segments<Path> = Path extends `${infer First}/${infer Rest}` ? [First, ...Segments<Rest>] : [Path];
type Wildcards<Parts> = { [At in keyof Parts]: Parts[At] extends `{${string}}` ? string : Parts[At] };

/** Paths are compared by segment, since a `${string}` in a template would also match slashes. */
type Patterns = { [Route in keyof Routes]: Wildcards<Segments<Route>> };
type Matching<Parts> = { [Route in keyof Routes]: [Parts] extends [Patterns[Route]] ? Route : never };

type RouteAt<M extends Method, Path extends string> = Path extends string
  ? Matching<Segments<`${M} ${WithoutQuery<Path>}`>>[keyof Routes]
  : never;

/** `Path` itself if the server has such a route. If not, a sentence, which tsc then shows as its error. */
export type KnownPath<M extends Method, Path extends string> = [RouteAt<M, Path>] extends [never]
  ? `The server has no route ${M} ${Path}`
  : Path;

export type BodyAt<M extends Method, Path extends string> = Routes[RouteAt<M, Path>]["body"];
export type AnswerAt<M extends Method, Path extends string> = Routes[RouteAt<M, Path>]["answer"];

/** The body of a route, named as in the API's reference: `Body<"POST /worlds/{world_id}/places">`. */
export type Body<Route extends keyof Routes> = Routes[Route]["body"];
