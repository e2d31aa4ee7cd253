import { EyeOff, Lock, SearchX } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Item } from "../api/types";
import { count, heapName, humanize, money } from "../format";
import { plural, t } from "../language";
import { notices, PLAIN_SIGHT, useNoticers } from "../live/noticers";
import { collect, hasLoot, mayTake, takeAll } from "../loot/taking";
import { bestFirst, ranker } from "../search";
import { Badge, Button, Empty, openMenu, SearchBox, VirtualList } from "../ui";
import { SEARCH_FROM_ROWS } from "../ui/lists";
import { dropTarget } from "./drag";
import { ItemAvatar } from "./item-look";
import { itemHandle, lidEntries, totalOf } from "./item-menu";
import { closeLid, openLid } from "./moves";
import { companions, type Seat } from "./seat";

interface Row {
  item: Item;
  /** The item and those just like it, for which the row stands. */
  equals: Item[];
  depth: number;
  /** The best rank in the search of the item and of what it holds. */
  rank: number;
}

const likeness = ({
  id: _,
  quantity: _many,
  holder: _at,
  created_at: _made,
  updated_at: _changed,
  ...rest
}: Item) => JSON.stringify(rest);

/** Equal things together. Items come sorted by name, so only namesakes are ever compared. */
function grouped(items: Item[]): [Item, ...Item[]][] {
  const groups = new Map<string, [Item, ...Item[]]>();
  items.forEach((item, at) => {
    const hasNamesake = items[at - 1]?.name === item.name || items[at + 1]?.name === item.name;
    const key = hasNamesake && !item.container && !item.money ? likeness(item) : item.id;
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  });
  return [...groups.values()];
}

/** Items, each open container followed by its contents. A search also keeps the containers of what it finds. */
function rowsOf(seat: Seat, items: Item[], search: string, depth = 0): Row[] {
  const rankOf = ranker(search);
  const branches = grouped(items).map((equals) => {
    const [item] = equals;
    const inside = item.container?.is_open
      ? rowsOf(seat, seat.world.heldBy("item", item.id), search, depth + 1)
      : [];
    const rank = Math.min(rankOf(item.name) ?? Infinity, inside[0]?.rank ?? Infinity);
    return { rank: rank < Infinity ? rank : null, rows: [{ item, equals, depth, rank }, ...inside] };
  });
  return bestFirst(branches).flatMap(({ rows }) => rows);
}

export function ItemTree({ seat, label, items }: { seat: Seat; label: string; items: Item[] }) {
  const [search, setSearch] = useState("");
  const rows = rowsOf(seat, items, search);
  // A GM in a character's seat is still sent everything, so what the character would miss is marked.
  const hasHidden = seat.world.isGm && rows.some(({ item }) => item.visibility < PLAIN_SIGHT);
  const noticersAt = useNoticers(hasHidden ? rows.map(({ item }) => item.holder) : []);
  const isUnnoticed = ({ holder, visibility }: Item) =>
    !!noticersAt(holder)?.characters.some(
      (one) => one.character_id === seat.character.id && !notices(one, visibility),
    );
  return (
    <div class="search-list item-tree">
      {(rows.length >= 2 * SEARCH_FROM_ROWS || search) && (
        <SearchBox
          label={t("Search {list}", { list: label.toLowerCase() })}
          value={search}
          onChange={setSearch}
        />
      )}
      {!rows.length && <Empty icon={SearchX} title={t("Nothing matches")} />}
      <VirtualList label={label} rows={rows} rowKey={({ item }) => item.id}>
        {(row) => <ItemRow seat={seat} {...row} unnoticed={isUnnoticed(row.item)} />}
      </VirtualList>
    </div>
  );
}

/** `inside` counts what an open container is seen to hold. */
function noteOn(item: Item, inside: number | undefined): string | null {
  if (item.money) return heapName(item);
  if (inside === undefined) return item.description;
  if (item.container?.is_body)
    return inside
      ? t("{things} to take", { things: plural(inside, "{count} thing", "{count} things") })
      : t("Nothing left to take");
  return inside
    ? t("Open, with {things} inside", { things: plural(inside, "{count} thing", "{count} things") })
    : t("Open and empty");
}

/** The one thing most often done with a heap, a body or a container. */
function QuickAction({ seat, item }: { seat: Seat; item: Item }) {
  const lid = item.container;
  const inside = { type: "item", id: item.id } as const;
  if (item.money && mayTake(seat, item)) {
    const sum = money(item.money, seat.world.info.coins);
    const share = async () => (await import("../loot/dialogs")).openShare(seat.world, item, seat.character);
    return (
      <span class="row">
        {companions(seat).some(({ type }) => type === "PC") && (
          <Button small label={t("Share {sum}", { sum })} onClick={share}>
            {t("Share")}
          </Button>
        )}
        <Button small label={t("Collect {sum}", { sum })} onClick={() => collect(seat, item)}>
          {t("Collect")}
        </Button>
      </span>
    );
  }
  if (!lid) return null;
  // A bare "It is locked" would not tell a player without the key that there is another way.
  const open = (button: HTMLElement) =>
    lid.locked ? openMenu(button, item.name, lidEntries(seat, item)) : openLid(seat, item);
  if (!lid.is_open)
    return (
      <Button small label={t("Open {name}", { name: item.name })} onClick={open}>
        {t("Open")}
      </Button>
    );
  if (!lid.is_body)
    return (
      <Button small label={t("Close {name}", { name: item.name })} onClick={() => closeLid(seat, item)}>
        {t("Close")}
      </Button>
    );
  if (!hasLoot(seat, inside)) return null;
  return (
    <Button
      small
      label={t("Take all from {name}", { name: item.name })}
      onClick={() => takeAll(seat, inside)}
    >
      {t("Take all")}
    </Button>
  );
}

function ItemRow({ seat, item, equals, depth, unnoticed }: Row & { seat: Seat; unnoticed: boolean }) {
  const { world } = seat;
  const lid = item.container;
  const target = lid ? item.id : item.holder.type === "item" && item.holder.id;
  const inside = lid?.is_open ? world.heldBy("item", item.id).length : undefined;
  const total = totalOf(equals);
  const note = noteOn(item, inside);
  return (
    <div
      class={depth ? "item-row inside" : "item-row"}
      data-loot={item.money ? "heap" : lid?.is_body ? "body" : undefined}
      style={{ "--depth": Math.min(depth, 5) }}
      {...(target && dropTarget({ type: "item", id: target }))}
    >
      <button type="button" class="list-row" {...itemHandle(seat, item, equals)}>
        <ItemAvatar item={item} />
        <span class="grow">
          <strong class="truncate">
            {item.money
              ? money(item.money, world.info.coins)
              : lid?.is_body
                ? t("Body of {name}", { name: item.name })
                : item.name}
          </strong>
          {note && <small class="truncate">{note}</small>}
        </span>
        {item.quality_level && <Badge>{humanize(item.quality_level)}</Badge>}
        {total > 1 && <Badge>×{count(total)}</Badge>}
        {unnoticed && (
          <Badge tone="secret" icon={EyeOff}>
            {t("Unnoticed")}
          </Badge>
        )}
        {lid?.locked && !lid.is_open && (
          <Badge tone="warning" icon={Lock}>
            {t("Locked")}
          </Badge>
        )}
      </button>
      {!seat.readOnly && <QuickAction seat={seat} item={item} />}
    </div>
  );
}
