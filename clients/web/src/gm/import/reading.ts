/** Finds out what a file is by dry runs, so that only the server has to know the formats. */
import { ApiError, api, withQuery } from "../../api/http";
import type { CharacterReport, ImportReport, TableReport } from "../../api/types";
import type { World } from "../../live/world";

const PREVIEW_ROWS = 100;

export type Reading =
  | { kind: "item_list"; report: ImportReport }
  | { kind: "character"; report: CharacterReport }
  | { kind: "roll_table"; report: TableReport };

/** What the GM has chosen about how to read a file. */
export interface Choices {
  kind?: Reading["kind"];
  infer: boolean;
  number: number;
}

type Query = Record<string, unknown>;

export const sendList = (world: World, file: File, query: Query) =>
  api.post(withQuery(`${world.path}/item-definitions/import` as const, query), file);

export const sendCharacter = (world: World, file: File, query: Query) =>
  api.post(withQuery(`${world.path}/characters/import` as const, query), file);

export function sendTables(world: World, file: File, query: Query = {}) {
  const name = file.name
    .replace(/\.\w+$/, "")
    .trim()
    .slice(0, 100);
  return api.post(withQuery(`${world.path}/loot-tables/import` as const, { ...query, name }), file);
}

export async function readFile(world: World, file: File, choices: Choices): Promise<Reading> {
  const { kind, infer, number } = choices;
  const dry_run = true;
  if (kind === "character") return { kind, report: await sendCharacter(world, file, { dry_run, number }) };
  if (kind === "roll_table") return { kind, report: await sendTables(world, file, { dry_run }) };
  try {
    const report = await sendList(world, file, { dry_run, infer, preview: PREVIEW_ROWS });
    return { kind: "item_list", report };
  } catch (error) {
    if (!(error instanceof ApiError) || error.status !== 422) throw error;
    const other = error.details.kind as Choices["kind"];
    if (other) return readFile(world, file, { ...choices, kind: other });
    // A sheet with no column of names may still have one of ranges.
    return readFile(world, file, { ...choices, kind: "roll_table" }).catch(() => Promise.reject(error));
  }
}
