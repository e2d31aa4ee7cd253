import type { Attributes } from "../../api/types";
import type { World } from "../../live/world";

export interface Definition {
  id: string;
  item_key: string;
  display_name: string;
  description: string | null;
  stackable: boolean;
  max_stack_size: number;
  category: string | null;
  item_class: string | null;
  item_type: string | null;
  equip_slot: string | null;
  price: number | null;
  weight: number | null;
  metadata: Attributes;
  translations: Record<string, { name: string | null; description: string | null }>;
  images: { collection: string | null; quality_level: string | null; image_url: string }[];
  quality_levels_classifier: string | null;
  collections_classifier: string | null;
}

export interface Classifier {
  id: string;
  code: string;
  description: string | null;
  entries: { code: string; description: string | null }[];
}

declare module "../../api/types" {
  interface Entities {
    item_definitions: Definition;
    classifiers: Classifier;
  }
}

export const definitionPath = (world: World, { item_key }: Definition) =>
  `${world.path}/item-definitions/${encodeURIComponent(item_key)}`;

/** The codes that a classifier allows. None means that any will do. */
export const codesOf = (world: World, code: string | null) =>
  world
    .list("classifiers")
    .find((classifier) => classifier.code === code)
    ?.entries.map(({ code }) => code) ?? [];
