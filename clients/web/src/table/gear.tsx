/** The figure: two hands, an outfit and a bag. */

import { Hand as HandIcon } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Hand, Item } from "../api/types";
import { count, humanize, matchesSearch, money } from "../format";
import { t } from "../language";
import { Load } from "../loot/load";
import { Stashes } from "../loot/stash";
import { stored } from "../stored";
import { SearchBox } from "../ui";
import { dragged, dropTarget } from "./drag";
import { ItemAvatar } from "./item-look";
import { itemHandle } from "./item-menu";
import { ItemTree } from "./item-tree";
import { carried, type Seat } from "./seat";

const BAG_COLUMNS = 5;
const ORDERS = { slot: t("As packed"), name: t("By name"), kind: t("By kind") };
const bagOrder = stored<keyof typeof ORDERS>("bag-order", "slot");

export function Gear({ seat }: { seat: Seat }) {
  const { world, character } = seat;
  const worn = world.heldBy("character_outfit", character.id);
  const outfit = dropTarget({ type: "character_outfit", id: character.id });
  const opened = carried(seat).filter((item) => item.container?.is_open);
  return (
    <>
      <div class="figure">
        <HandSlot seat={seat} hand="left" />
        <div class="figure-body" {...outfit}>
          <Silhouette />
        </div>
        <HandSlot seat={seat} hand="right" />
      </div>
      <section class="gear-part" aria-label={t("Outfit")} {...outfit}>
        <h3 class="eyebrow">{t("Wearing")}</h3>
        <div class="row wrap">
          {worn.map((item) => (
            <button key={item.id} type="button" class="worn" {...itemHandle(seat, item)}>
              <ItemAvatar item={item} size="small" />
              <span class="truncate">{item.name}</span>
              {item.holder.slot && <small class="truncate">{humanize(`${item.holder.slot}`)}</small>}
            </button>
          ))}
          {!worn.length && <small>{t("Nothing of note.")}</small>}
        </div>
      </section>
      <Bag seat={seat} />
      {opened.length > 0 && <ItemTree seat={seat} label={t("Open containers")} items={opened} />}
      <Stashes seat={seat} />
      {!seat.readOnly && (
        <small class="table-hint">{t("Tap a thing to use it, or drag it where it should go.")}</small>
      )}
    </>
  );
}

function Tile({ seat, item, tabIndex }: { seat: Seat; item: Item; tabIndex?: number }) {
  const intoIt = item.container?.is_open && dropTarget({ type: "item", id: item.id });
  return (
    <button type="button" class="tile" tabIndex={tabIndex} {...itemHandle(seat, item)} {...intoIt}>
      <ItemAvatar item={item} />
      <span class="tile-name">{item.money ? money(item.money, seat.world.info.coins) : item.name}</span>
      {item.quantity > 1 && <span class="tile-quantity">{count(item.quantity)}</span>}
    </button>
  );
}

function HandSlot({ seat, hand }: { seat: Seat; hand: Hand }) {
  const { id } = seat.character;
  const item = seat.world.heldBy("character_hand", id).find(({ holder }) => holder.hand === hand);
  const label = hand === "left" ? t("Left hand") : t("Right hand");
  return (
    <section class={`hand ${hand}`} aria-label={label}>
      <div class="slot" {...dropTarget({ type: "character_hand", id, hand })}>
        {item ? <Tile key={item.id} seat={seat} item={item} /> : <HandIcon />}
      </div>
      <h3 class="eyebrow">{label}</h3>
    </section>
  );
}

function Bag({ seat }: { seat: Seat }) {
  const { world, character } = seat;
  const [search, setSearch] = useState("");
  const items = world.heldBy("character_bag", character.id);
  const size = world.get("sheets", character.sheet_id)?.bag_slots ?? 0;
  const bySlot = new Map(items.map((item) => [Number(item.holder.slot), item]));
  // Rows of empty slots are left out, but for the first two and one slot to spare.
  const rowOf = (slot: number) => Math.floor(slot / BAG_COLUMNS);
  const rows = [...new Set([0, 1, ...[...bySlot.keys()].flatMap((slot) => [rowOf(slot), rowOf(slot + 1)])])];
  const slots = rows
    .sort((a, b) => a - b)
    .flatMap((row) => Array.from({ length: BAG_COLUMNS }, (_, column) => row * BAG_COLUMNS + column))
    .filter((slot) => slot < size || bySlot.has(slot));
  const order = bagOrder.value;
  const sorted = order === "kind" ? items.toSorted((a, b) => a.type.localeCompare(b.type)) : items;
  const shown = (order === "slot" ? slots : sorted.map(({ holder }) => Number(holder.slot))).filter(
    (slot) => !search || matchesSearch(bySlot.get(slot)?.name ?? "", search),
  );
  const [focusedId, setFocusedId] = useState<string>();
  const tiles = shown.flatMap((slot) => bySlot.get(slot) ?? []);
  const tabStop = tiles.find(({ id }) => id === focusedId) ?? tiles[0];
  return (
    <section
      class="gear-part"
      aria-label={t("Bag")}
      {...dropTarget({ type: "character_bag", id: character.id })}
    >
      <div class="row wrap">
        <h3 class="eyebrow grow">{t("Bag")}</h3>
        <Load seat={seat} />
        <small>{t("{count} of {size} slots", { count: items.length, size })}</small>
        {items.length > 1 && (
          <select
            class="bag-order"
            aria-label={t("Sort the bag")}
            value={order}
            onInput={({ currentTarget }) => {
              bagOrder.value = currentTarget.value as keyof typeof ORDERS;
            }}
          >
            {Object.entries(ORDERS).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        )}
      </div>
      {(items.length > 3 * BAG_COLUMNS || search) && (
        <SearchBox label={t("Search the bag")} value={search} onChange={setSearch} />
      )}
      <div
        class="bag"
        role="toolbar"
        aria-label={t("Things in the bag")}
        onKeyDown={moveFocus}
        onFocusIn={({ target }) => setFocusedId((target as HTMLElement).dataset.item)}
      >
        {shown.map((slot) => {
          const item = bySlot.get(slot);
          return <BagSlot key={slot} seat={seat} slot={slot} item={item} isTabStop={item === tabStop} />;
        })}
      </div>
    </section>
  );
}

/** Arrow keys go to the next thing in their direction, over empty slots. */
function moveFocus(event: KeyboardEvent) {
  const tiles = [...(event.currentTarget as HTMLElement).children].map((slot) =>
    slot.querySelector("button"),
  );
  const at = tiles.indexOf(event.target as HTMLButtonElement);
  const [before, after] = [tiles.slice(0, at).reverse(), tiles.slice(at + 1)];
  // Straight up or down if something is there, and else to the next thing.
  const byRows = (ahead: typeof tiles) => [
    ...ahead.filter((_, step) => (step + 1) % BAG_COLUMNS === 0),
    ...ahead,
  ];
  const ahead = {
    ArrowLeft: before,
    ArrowRight: after,
    ArrowUp: byRows(before),
    ArrowDown: byRows(after),
    Home: tiles,
    End: tiles.toReversed(),
  }[event.key];
  if (!ahead) return;
  event.preventDefault();
  ahead.find(Boolean)?.focus();
}

function BagSlot({
  seat,
  slot,
  item,
  isTabStop,
}: {
  seat: Seat;
  slot: number;
  item?: Item;
  isTabStop: boolean;
}) {
  // Dropped on something that it cannot merge with, an item goes to the bag's first free slot.
  const lifted = dragged.value;
  const accepts = !item || item.id === lifted?.id || (item.item_key && item.item_key === lifted?.item_key);
  return (
    <div class="slot" {...(accepts && dropTarget({ type: "character_bag", id: seat.character.id, slot }))}>
      {item && <Tile key={item.id} seat={seat} item={item} tabIndex={isTabStop ? 0 : -1} />}
    </div>
  );
}

function Silhouette() {
  return (
    <svg viewBox="0 0 160 170" aria-hidden="true">
      <ellipse class="shade" cx="80" cy="162" rx="46" ry="6" />
      <path class="cloak" d="M58 48Q46 96 34 148q22-7 46-5 24-2 46 5Q114 96 102 48z" />
      <path class="limb" d="M60 56 40 84 14 92M100 56l20 28 26 8M70 110l-3 46h-7M90 110l3 46h7" />
      <path class="tunic" d="M62 48h36l4 30-3 14 7 30q-26 8-52 0l7-30-3-14z" />
      <path
        class="cloak"
        d="M80 3Q60 12 60 32q0 10 3 12l-9 12q14 8 26 12 12-4 26-12l-9-12q3-2 3-12Q100 12 80 3z"
      />
      <path class="face" d="M80 17q-12 5-12 16 2 11 12 14 10-3 12-14 0-11-12-16z" />
      <path class="belt" d="M61 92h38" />
      <rect class="brass" x="75.5" y="87.5" width="9" height="9" rx="2" />
      <circle class="brass" cx="80" cy="57" r="3.5" />
    </svg>
  );
}
