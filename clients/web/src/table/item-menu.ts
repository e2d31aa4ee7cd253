/** Everything that can be done with an item: by its menu, or by dragging it. */

import {
  ArrowDownToLine,
  ArrowLeftRight,
  Backpack,
  Coins,
  Gift,
  Hammer,
  Hand,
  HandCoins,
  Info,
  LockOpen,
  Package,
  PackageOpen,
  PackagePlus,
  Shirt,
  Split,
  Store,
  Tag,
  UsersRound,
  Utensils,
} from "lucide-preact";
import { api } from "../api/http";
import type { Character, Holder, Item } from "../api/types";
import { itemTitle } from "../format";
import { t } from "../language";
import { collect, hasLoot, mayTake, stashesOf, takeAll, takeThese } from "../loot/taking";
import { openSellDialog } from "../market/dialogs";
import { shopOf, visitShop } from "../trade/entrances";
import { attempt, confirm, type MenuEntry, openMenu } from "../ui";
import { dragged, watchForDrag } from "./drag";
import { openItemDetails, openSplitDialog } from "./item-dialogs";
import { closeLid, isAlreadyAt, move, openLid } from "./moves";
import { carries, companions, containersFor, isOnCharacter, type Seat } from "./seat";
import { suitsUsingUp, suitsWearing } from "./sense";

/** With more people or containers than this, the menu gives them a menu of their own. */
const MOST_INLINE = 3;

export interface Destination extends Omit<MenuEntry, "run"> {
  to: Holder;
}

function destinations(seat: Seat, item: Item) {
  const { id, current_place_id: placeId } = seat.character;
  const isCarried = carries(seat, item);
  const own: Destination[] = [
    { label: isCarried ? t("Hold") : t("Take"), icon: Hand, to: { type: "character_hand", id } },
    { label: t("Stow in bag"), icon: Backpack, to: { type: "character_bag", id } },
  ];
  if (suitsWearing(item)) own.push({ label: t("Wear"), icon: Shirt, to: { type: "character_outfit", id } });
  if (item.holder.type === "character_hand" && isCarried) {
    const hand = item.holder.hand === "left" ? "right" : "left";
    own.push({ label: t("Change hands"), icon: ArrowLeftRight, to: { type: "character_hand", id, hand } });
  }
  if (placeId)
    own.push({
      label: isCarried ? t("Drop") : t("Take out"),
      icon: ArrowDownToLine,
      to: { type: "place", id: placeId },
    });
  const people = (isCarried ? companions(seat) : []).map(({ id, name }): Destination => {
    return { label: t("Give to {name}", { name }), icon: Gift, to: { type: "character_hand", id } };
  });
  const containers = containersFor(seat, item)
    .filter(({ container }) => !container?.is_body)
    .map(({ id, name }): Destination => {
      return { label: t("Put in {name}", { name }), icon: PackagePlus, to: { type: "item", id } };
    });
  for (const { id, name } of stashesOf(seat))
    own.push({
      label: t("Put in the stash of {name}", { name }),
      icon: UsersRound,
      to: { type: "group", id },
    });
  if (!mayTake(seat, item)) return { own: [], people: [], containers: [] };
  const elsewhere = own.filter(({ to }) => !isAlreadyAt(item, to));
  // Coins belong in the purse, and reach other people as shares or payments.
  if (item.money) return { own: elsewhere.filter(({ to }) => !isOnCharacter(to)), people: [], containers };
  return { own: elsewhere, people, containers };
}

export function lidEntries(seat: Seat, item: Item): MenuEntry[] {
  if (!item.container) return [];
  if (item.container.is_body && item.container.is_open) return [];
  if (item.container.is_open) return [{ label: t("Close"), icon: Package, run: () => closeLid(seat, item) }];
  if (!item.container.locked)
    return [{ label: t("Open"), icon: PackageOpen, run: () => openLid(seat, item) }];
  return [
    { label: t("Open with its key"), icon: LockOpen, run: () => openLid(seat, item) },
    { label: t("Force the lock"), icon: Hammer, run: () => openLid(seat, item, true) },
  ];
}

function lootEntries(seat: Seat, item: Item): MenuEntry[] {
  const inside = { type: "item", id: item.id } as const;
  if (item.container?.is_open && hasLoot(seat, inside))
    return [{ label: t("Take all"), icon: HandCoins, run: () => takeAll(seat, inside) }];
  if (!item.money || !mayTake(seat, item)) return [];
  const dialogs = () => import("../loot/dialogs");
  return [
    { label: t("Collect"), icon: HandCoins, run: () => collect(seat, item) },
    {
      label: t("Share…"),
      icon: Coins,
      run: async () => (await dialogs()).openShare(seat.world, item, seat.character),
    },
    {
      label: t("Collect some…"),
      icon: Split,
      run: async () => (await dialogs()).openCollectSome(seat, item),
    },
  ];
}

async function consume(item: Item) {
  const warning = item.quantity > 1 ? t("One of the stack will be gone.") : t("It will be gone.");
  if (await confirm(t("Use up {name}?", { name: item.name }), warning, t("Use up")))
    await api.post(`/items/${item.id}/consume`, {});
}

/** The item last moved by keyboard. Its button is made anew where it lands, and takes the focus there. */
let followed: string | undefined;

function takeFocusIfFollowed(button: HTMLElement | null) {
  if (!button || button.dataset.item !== followed) return;
  // Refs are set before the old button has gone and let the focus drop.
  queueMicrotask(() => {
    if (document.activeElement !== document.body) return;
    followed = undefined;
    button.focus();
  });
}

function openItemMenu(anchor: HTMLElement, seat: Seat, item: Item, equals: Item[]) {
  const { own, people, containers } = destinations(seat, item);
  const title = itemTitle(item, seat.world.info.coins);
  const entries = (list: Destination[]) =>
    list.map((entry) => ({ ...entry, run: () => move(seat, item, entry.to) }));
  const grouped = (label: string, list: Destination[]) =>
    list.length > MOST_INLINE
      ? [{ label, icon: list[0]?.icon, run: () => openMenu(anchor, title, entries(list)) }]
      : entries(list);
  const split = () => openSplitDialog(seat, item, [...own, ...people, ...containers]);
  const isCarried = carries(seat, item) && !item.money;
  const buys = (person: Character) => {
    const shop = shopOf(seat.world, person);
    return shop?.open && shop.buys !== "nothing";
  };
  const keepers = isCarried && item.item_key ? companions(seat).filter(buys) : [];
  openMenu(anchor, title, [
    ...lidEntries(seat, item),
    ...lootEntries(seat, item),
    equals.length > 1 &&
      !isCarried &&
      mayTake(seat, item) && {
        label: t("Take them all"),
        icon: HandCoins,
        run: () => takeThese(seat, equals),
      },
    ...entries(own),
    ...grouped(t("Give to…"), people),
    ...grouped(t("Put in…"), containers),
    item.quantity > 1 && own.length > 0 && { label: t("Split…"), icon: Split, run: split },
    ...keepers.map((keeper) => ({
      label: t("Sell to {name}…", { name: keeper.name }),
      icon: Store,
      run: () => visitShop(seat, keeper, item),
    })),
    isCarried && { label: t("Put up for sale…"), icon: Tag, run: () => openSellDialog(seat, item) },
    isCarried && suitsUsingUp(item) && { label: t("Use up…"), icon: Utensils, run: () => consume(item) },
    { label: t("Look closer"), icon: Info, run: () => openItemDetails(seat, item) },
  ]);
}

export const totalOf = (items: Item[]) => items.reduce((sum, { quantity }) => sum + quantity, 0);

/** The props that make a button stand for an item, or for several `equals` of which it is the first. */
export function itemHandle(seat: Seat, item: Item, equals = [item]) {
  const named = {
    "aria-label": itemTitle({ ...item, quantity: totalOf(equals) }, seat.world.info.coins),
    title: item.name,
    "data-item": item.id,
  };
  if (seat.readOnly) return { ...named, onClick: () => openItemDetails(seat, item) };
  return {
    ...named,
    "aria-haspopup": "menu" as const,
    "data-lifted": dragged.value?.id === item.id ? "" : undefined,
    ref: takeFocusIfFollowed,
    onClick: (event: MouseEvent) => {
      followed = event.detail === 0 ? item.id : undefined;
      openItemMenu(event.currentTarget as HTMLElement, seat, item, equals);
    },
    onPointerDown: (event: PointerEvent) =>
      watchForDrag(event, item, (to, at, split) => {
        if (isAlreadyAt(item, to) || to.id === item.id) return;
        if (item.money && isOnCharacter(to) && to.id === seat.character.id) attempt(collect(seat, item), at);
        else if (split && item.quantity > 1)
          openSplitDialog(seat, item, [{ label: t("Where it was dropped"), to }]);
        else attempt(move(seat, item, to), at);
      }),
  };
}
