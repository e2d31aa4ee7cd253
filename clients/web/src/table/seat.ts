/** Which character the viewer is playing, and what that character can reach. */
import type { Character, Holder, Item } from "../api/types";
import type { World } from "../live/world";
import { stored } from "../stored";

export interface Seat {
  world: World;
  character: Character;
  /** For looking through someone's eyes: nothing can be moved. */
  readOnly?: boolean;
}

const chosen = stored<Record<string, string>>("characters", {});

export const playable = (world: World) => (world.isGm ? world.list("characters") : world.myCharacters);

export function activeCharacter(world: World): Character | undefined {
  return playable(world).find(({ id }) => id === chosen.value[world.id]) ?? world.myCharacters[0];
}

export function playAs(world: World, characterId: string): void {
  chosen.value = { ...chosen.value, [world.id]: characterId };
}

export const isOnCharacter = (holder: Holder) => holder.type.startsWith("character_");

/** The holder of the outermost container around an item. */
export function rootHolder(world: World, item: Item): Holder {
  const container = item.holder.type === "item" && world.get("items", item.holder.id);
  return container ? rootHolder(world, container) : item.holder;
}

export function carries({ world, character }: Seat, item: Item): boolean {
  const root = rootHolder(world, item);
  return isOnCharacter(root) && root.id === character.id;
}

export function carried({ world, character }: Seat): Item[] {
  const holders = ["character_hand", "character_outfit", "character_bag"] as const;
  return holders.flatMap((type) => world.heldBy(type, character.id));
}

export function companions({ world, character }: Seat): Character[] {
  const here = character.current_place_id ? world.charactersIn(character.current_place_id) : [];
  return here.filter(({ id }) => id !== character.id);
}

/** The open containers around, leaving out an item itself and what is inside it. */
export function containersFor(seat: Seat, item?: Item): Item[] {
  const openAmong = (items: Item[]): Item[] =>
    items
      .filter((other) => other.container?.is_open && other.id !== item?.id)
      .flatMap((other) => [other, ...openAmong(seat.world.heldBy("item", other.id))]);
  const around = [...carried(seat), ...seat.world.heldBy("place", seat.character.current_place_id)];
  return openAmong(around).filter(({ id }) => id !== item?.holder.id);
}
