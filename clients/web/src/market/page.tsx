import { useWorld } from "../live/hooks";
import { activeCharacter } from "../table/seat";
import { Reservations } from "./reservations";
import { Stalls } from "./stalls";
import { Wallet } from "./wallet";
import "./market.css";

export function MarketPage() {
  const world = useWorld();
  const character = activeCharacter(world);
  const seat = character && { world, character };
  return (
    <div class="market">
      <Stalls seat={seat} />
      {seat && (
        <div class="stack market-side" key={seat.character.id}>
          <Wallet seat={seat} />
          <Reservations seat={seat} />
        </div>
      )}
    </div>
  );
}
