/** What a GM can do with an item, by its menu or by dragging it. */

import {
  BookOpen,
  Coins,
  Copy,
  Dices,
  Eye,
  EyeOff,
  History,
  LockOpen,
  Minus,
  Move,
  Package,
  PackageOpen,
  PackagePlus,
  Pencil,
  Sparkles,
  Tag,
  VenetianMask,
} from "lucide-preact";
import { api } from "../../api/http";
import type { Holder, Item } from "../../api/types";
import { itemTitle } from "../../format";
import { t } from "../../language";
import { PLAIN_SIGHT } from "../../live/noticers";
import type { World } from "../../live/world";
import { openShare } from "../../loot/dialogs";
import { openSellDialog } from "../../market/dialogs";
import { navigate } from "../../router";
import { dragged, watchForDrag } from "../../table/drag";
import { transfer } from "../../table/moves";
import { rootHolder } from "../../table/seat";
import { attempt, CheckField, Form, NumberField, openDialog, openMenu } from "../../ui";
import { openGrant } from "../catalogue/grant";
import { openDuplicate, openHeapForm } from "../loot/dialogs";
import { openDisguise } from "../loot/disguise";
import { openRoll } from "../loot/rolling";
import { deleteEntry } from "../parts/deleting";
import { LedgerNote } from "../parts/fields";
import { gmUrl } from "../parts/layout";
import { openItemEditor, openNewItem } from "./form";
import { HolderField, truthOf } from "./holders";
import { VisibilityField } from "./noticing";

/** The GM knows an unidentified item by its true name. */
const trueTitle = (world: World, item: Item) => itemTitle(truthOf(item), world.info.coins);

function openMove(item: Item) {
  const move = ({ holder, ...more }: { holder: Holder; quantity?: number; keep_visibility?: boolean }) =>
    transfer(item, holder, more);
  openDialog(t("Move {name}", { name: item.name }), () => (
    <Form submit={t("Move")} onSubmit={move}>
      <HolderField label={t("To")} moving={item} />
      {item.quantity > 1 && (
        <NumberField
          name="quantity"
          label={t("How many")}
          required
          min={1}
          max={item.quantity}
          initial={item.quantity}
        />
      )}
      {item.visibility < PLAIN_SIGHT && (
        <CheckField name="keep_visibility" label={t("Keep it hidden")} initial />
      )}
    </Form>
  ));
}

function openHide(item: Item) {
  const initial = item.visibility < PLAIN_SIGHT ? item.visibility : 5;
  openDialog(t("Hide {name}", { name: item.name }), () => (
    <Form
      submit={t("Hide")}
      onSubmit={(values: { visibility: number }) => api.patch(`/items/${item.id}`, values)}
    >
      <VisibilityField initial={initial} holder={item.holder} />
    </Form>
  ));
}

function openTakeAway(
  { name, quantity: most, collection, quality_level }: Item,
  item_key: string,
  carrierId: string,
) {
  const take = ({ quantity, reason }: { quantity: number; reason: string | null }) =>
    api.post(`/characters/${carrierId}/adjustments`, {
      items: [{ item_key, collection, quality_level, quantity_change: -quantity }],
      reason: reason ?? t("Taken by the GM"),
    });
  openDialog(t("Take away {name}", { name }), () => (
    <Form submit={t("Take away")} onSubmit={take}>
      <NumberField name="quantity" label={t("How many")} required min={1} max={most} initial={1} />
      <LedgerNote name="reason" placeholder={t("Spoiled in the river")} />
    </Form>
  ));
}

function openItemMenu(anchor: HTMLElement, world: World, item: Item) {
  const path = `/items/${item.id}` as const;
  const { container: lid } = item;
  const isHidden = item.visibility < PLAIN_SIGHT;
  const history = {
    label: t("Its history"),
    icon: History,
    run: () => navigate(gmUrl(world, "history", item.id)),
  };
  const carrier = world.get("characters", rootHolder(world, item).id);
  const title = trueTitle(world, item);
  const inside = { type: "item", id: item.id } as const;
  if (item.holder.type === "escrow") {
    const listing = world.list("listings").find((listing) => listing.item.id === item.id);
    const withdraw = () => api.delete(`/marketplace/listings/${listing?.id}`);
    return openMenu(anchor, title, [
      listing && { label: t("Take off the market"), icon: Tag, run: withdraw },
      history,
    ]);
  }
  openMenu(anchor, title, [
    item.identity && { label: t("Identify"), icon: Sparkles, run: () => api.post(`${path}/identify`, {}) },
    !!item.money && { label: t("Share…"), icon: Coins, run: () => openShare(world, item) },
    {
      label: t("Edit…"),
      icon: Pencil,
      run: () => (item.money ? openHeapForm(world, item.holder, item) : openItemEditor(item)),
    },
    { label: t("Move…"), icon: Move, run: () => openMove(item) },
    isHidden && { label: t("Reveal"), icon: Eye, run: () => api.patch(path, { visibility: PLAIN_SIGHT }) },
    { label: isHidden ? t("Change who notices…") : t("Hide…"), icon: EyeOff, run: () => openHide(item) },
    lid && {
      label: t("New item inside…"),
      icon: PackagePlus,
      run: () => openNewItem(inside),
    },
    lid &&
      world.list("item_definitions").length > 0 && {
        label: t("Add from the catalogue…"),
        icon: BookOpen,
        run: () => openGrant({ to: inside }),
      },
    lid && { label: t("Add coins…"), icon: Coins, run: () => openHeapForm(world, inside) },
    lid &&
      world.list("loot_tables").length > 0 && {
        label: t("Roll loot into it…"),
        icon: Dices,
        run: () => openRoll({ to: inside }),
      },
    !item.money && {
      label: item.identity ? t("Change the disguise…") : t("Disguise…"),
      icon: VenetianMask,
      run: () => openDisguise(item),
    },
    !item.money && {
      label: t("Duplicate…"),
      icon: Copy,
      run: () => openDuplicate(title, path, t("Each gets copies of what it holds.")),
    },
    lid?.is_open && { label: t("Close"), icon: Package, run: () => api.post(`${path}/close`, {}) },
    !!lid?.locked && {
      label: t("Unlock"),
      icon: LockOpen,
      run: () => api.patch(path, { container: { locked: false } }),
    },
    lid?.is_open === false && {
      label: isHidden ? t("Reveal and open") : t("Open"),
      icon: PackageOpen,
      run: () => api.post(`${path}/open`, { force: true }),
    },
    carrier &&
      !!item.item_key &&
      item.quantity > 1 && {
        label: t("Take some away…"),
        icon: Minus,
        run: () => item.item_key && openTakeAway(item, item.item_key, carrier.id),
      },
    carrier &&
      !item.money && {
        label: t("Put up for sale…"),
        icon: Tag,
        run: () => openSellDialog({ world, character: carrier }, item),
      },
    history,
    deleteEntry({
      name: title,
      path,
      holds: { count: world.heldBy("item", item.id).length, spill: t("Leave them where it stood") },
    }),
  ]);
}

/** The props that make a button stand for an item. What the GM drags stays as hidden as it was. */
export function itemHandle(world: World, item: Item) {
  return {
    "aria-label": trueTitle(world, item),
    "aria-haspopup": "menu" as const,
    "data-item": item.id,
    "data-lifted": dragged.value?.id === item.id ? "" : undefined,
    onClick: (event: MouseEvent) => openItemMenu(event.currentTarget as HTMLElement, world, item),
    onPointerDown: (event: PointerEvent) =>
      watchForDrag(event, item, (to, at) => {
        const stays = to.type === item.holder.type && (to.type === "world" || to.id === item.holder.id);
        if (!stays && to.id !== item.id) attempt(transfer(item, to, { keep_visibility: true }), at);
      }),
  };
}
