import type { Character } from "../../api/types";
export function Reservations(_: { character: Character }) {
  return null;
}
