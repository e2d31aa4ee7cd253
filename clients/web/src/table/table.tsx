import {
  ArrowDownToLine,
  Backpack,
  Coins,
  Hand,
  HandCoins,
  type LucideIcon,
  ScrollText,
  Shirt,
} from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Character, Holder } from "../api/types";
import { money } from "../format";
import { useWorld } from "../live/hooks";
import { Portrait } from "../pictures/upload";
import { Avatar, IconButton, Tabs } from "../ui";
import { DragGhost, dragged, dropTarget } from "./drag";
import { Gear } from "./gear";
import { ItemAvatar } from "./item-look";
import { PlaceView } from "./place";
import { companions, type Seat } from "./seat";
import { SheetView } from "./sheet";
import "./table.css";
import "./gear.css";
import "./drag.css";
import { t } from "../language";

const SIDES = [
  { id: "gear", label: t("Gear"), icon: Backpack },
  { id: "sheet", label: t("Sheet"), icon: ScrollText },
];

interface Props {
  character: Character;
  readOnly?: boolean;
  /** Shown beside the character's name. */
  actions?: ComponentChildren;
}

/** The world as one character has it: the place around them, and what they carry. */
export function Table({ character, readOnly, actions }: Props) {
  const world = useWorld();
  const [side, setSide] = useState("gear");
  const figure = useRef<HTMLElement>(null);
  const seat = { world, character, readOnly };
  const sheet = world.get("sheets", character.sheet_id);
  return (
    <div class="table-frame">
      <Glance seat={seat} onClick={() => figure.current?.scrollIntoView({ behavior: "smooth" })} />
      <div class="table">
        <PlaceView seat={seat} />
        <section ref={figure} class="panel character" aria-label={character.name}>
          <div class="row">
            <Portrait character={character} readOnly={readOnly} />
            <div class="grow">
              <h2>{character.name}</h2>
              <p class="purse">
                <Coins />
                <span class="visually-hidden">{t("Purse:")} </span>
                {money(sheet?.purse ?? 0, world.info.coins)}
              </p>
            </div>
            {!readOnly && !!sheet?.purse && (
              <IconButton
                small
                icon={HandCoins}
                label={t("Leave money…")}
                onClick={async () => (await import("../loot/dialogs")).openDropMoney(seat)}
              />
            )}
            {actions}
          </div>
          <Tabs label={t("Character")} tabs={SIDES} current={side} onChange={setSide} />
          {side === "sheet" && sheet ? <SheetView seat={seat} sheet={sheet} /> : <Gear seat={seat} />}
        </section>
      </div>
      <Dock seat={seat} />
      <DragGhost />
    </div>
  );
}

/** On a narrow screen the figure is far below the place. This keeps its hands in view, and leads to it. */
function Glance({ seat: { world, character }, onClick }: { seat: Seat; onClick: () => void }) {
  const held = world.heldBy("character_hand", character.id);
  return (
    <button
      type="button"
      class="glance"
      aria-label={t("Go to the gear of {name}", { name: character.name })}
      onClick={onClick}
    >
      <Avatar name={character.name} url={character.avatar_url} size="small" />
      <strong class="truncate grow">{character.name}</strong>
      {["left", "right"].map((hand) => {
        const item = held.find(({ holder }) => holder.hand === hand);
        return (
          <span key={hand} class="glance-hand">
            {item ? <ItemAvatar item={item} size="small" /> : <Hand />}
          </span>
        );
      })}
      <Backpack />
      {world.heldBy("character_bag", character.id).length}
    </button>
  );
}

/** On a narrow screen the place and the figure are not both in view, so their targets come to the finger. */
function Dock({ seat }: { seat: Seat }) {
  if (!dragged.value) return null;
  const { id, current_place_id: placeId } = seat.character;
  const target = (label: string, Icon: LucideIcon, holder: Holder) => (
    <div {...dropTarget(holder)}>
      <Icon />
      {label}
    </div>
  );
  return (
    <div class="dock" aria-hidden="true">
      {companions(seat)
        .slice(0, 4)
        .map((person) => (
          <div key={person.id} {...dropTarget({ type: "character_hand", id: person.id })}>
            <Avatar name={person.name} url={person.avatar_url} size="small" />
            <span class="truncate">{person.name}</span>
          </div>
        ))}
      <hr />
      {target(t("Hold"), Hand, { type: "character_hand", id })}
      {target(t("Stow"), Backpack, { type: "character_bag", id })}
      {target(t("Wear"), Shirt, { type: "character_outfit", id })}
      {placeId && target(t("Drop"), ArrowDownToLine, { type: "place", id: placeId })}
    </div>
  );
}
