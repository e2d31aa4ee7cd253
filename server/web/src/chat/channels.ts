import { api } from "../api/http";
import type { Character } from "../api/types";
import type { World } from "../live/world";

export function whisperTo(world: World, person: Character) {
  return api.post(`${world.path}/chats`, { kind: "dm", participants: [person.id] });
}
