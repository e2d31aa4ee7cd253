// The game icons, as the server serves them: their drawings by name, and the credit that their licence asks for.
import { readFile } from "node:fs/promises";

export const ICON_CREDIT = `Game icons

Icons made by Lorc, Delapouite, John Colburn, Felbrigg, John Redman, Carl Olsen, Sbed, PriorBlue, Willdabeast,
Viscious Speed, Lord Berandas, Irongamer, HeavenlyDog and the other contributors to https://game-icons.net,
which names the author of each. They are used under the Creative Commons Attribution 3.0 licence,
https://creativecommons.org/licenses/by/3.0/, as packaged by Iconify, without their backgrounds and recoloured.
`;

/** Each drawing fills a square of 512 units. */
export async function iconDrawings() {
  const { icons } = JSON.parse(await readFile("node_modules/@iconify-json/game-icons/icons.json", "utf8"));
  const kept = Object.entries(icons).filter(([, { hidden }]) => !hidden);
  return Object.fromEntries(kept.map(([name, { body }]) => [name, body]));
}
