import type { Definition } from "../../api/types";
import type { World } from "../../live/world";

export const definitionPath = (world: World, { item_key }: Definition) =>
  `${world.path}/item-definitions/${encodeURIComponent(item_key)}` as const;

/** The codes that a classifier allows. None means that any will do. */
export const codesOf = (world: World, code: string | null) =>
  world
    .list("classifiers")
    .find((classifier) => classifier.code === code)
    ?.entries.map(({ code }) => code) ?? [];
