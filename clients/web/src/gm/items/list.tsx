/** Items as the GM sees them: through every lid, with their secrets marked. */

import { BookOpen, Coins, Dices, EyeOff, Lock, Plus, VenetianMask, Zap } from "lucide-preact";
import { useId, useState } from "preact/hooks";
import type { Holder, HolderNoticers, Item } from "../../api/types";
import { count, itemTitle } from "../../format";
import { plural, t, term } from "../../language";
import { useWorld } from "../../live/hooks";
import { PLAIN_SIGHT, useNoticers } from "../../live/noticers";
import type { World } from "../../live/world";
import { found } from "../../search";
import { dropTarget } from "../../table/drag";
import { ItemAvatar } from "../../table/item-look";
import { Badge, Button, SearchList } from "../../ui";
import { openGrant } from "../catalogue/grant";
import { openHeapForm } from "../loot/dialogs";
import { openRoll } from "../loot/rolling";
import { Caption, Part } from "../parts/layout";
import { SelectButton, type Selection, useSelection } from "../parts/selection";
import { openNewItem } from "./form";
import { truthOf } from "./holders";
import { itemHandle } from "./menu";
import { noticedInWords } from "./noticing";
import { SeveralItems } from "./several";

export interface Row {
  item: Item;
  depth: number;
}

export const withContents = (world: World, items: Item[], depth = 0): Row[] =>
  items.flatMap((item) => [
    { item, depth },
    ...withContents(world, world.heldBy("item", item.id), depth + 1),
  ]);

const wordsOf = (item: Item) => [item.name, item.identity?.name, item.type];

interface Props {
  title: string;
  items: Item[];
  /** Where new and dropped items go. */
  holder: Holder;
  empty: string;
}

export function ItemsPart({ title, items, holder, empty }: Props) {
  const world = useWorld();
  const rows = withContents(world, items);
  const hidden = rows.filter(({ item }) => item.visibility < PLAIN_SIGHT);
  const noticersAt = useNoticers(hidden.map(({ item }) => item.holder));
  const [search, setSearch] = useState("");
  const all = rows.map(({ item }) => item);
  const selection = useSelection(all, () => found(all, search, wordsOf));
  const actions = (
    <>
      <SelectButton selection={selection} label={t("Select things")} />
      {world.list("item_definitions").length > 0 && (
        <Button
          small
          icon={BookOpen}
          label={t("Add from the catalogue")}
          onClick={() => openGrant({ to: holder })}
        >
          {t("Catalogue")}
        </Button>
      )}
      {world.list("loot_tables").length > 0 && (
        <Button small icon={Dices} label={t("Roll for loot")} onClick={() => openRoll({ to: holder })}>
          {t("Roll|loot")}
        </Button>
      )}
      {holder.type !== "character_bag" && (
        <Button small icon={Coins} label={t("Add coins")} onClick={() => openHeapForm(world, holder)}>
          {t("Coins")}
        </Button>
      )}
      <Button small icon={Plus} onClick={() => openNewItem(holder)}>
        {t("New item")}
      </Button>
    </>
  );
  return (
    <Part title={title} actions={actions}>
      <SeveralItems selection={selection} holder={holder} />
      <div class="things" {...dropTarget(holder)}>
        <SearchList
          label={title}
          rows={rows}
          rowKey={({ item }) => item.id}
          text={({ item }) => wordsOf(item)}
          onSearch={setSearch}
          empty={<p class="blank">{empty}</p>}
        >
          {(row) => <ItemRow {...row} noticers={noticersAt(row.item.holder)} selection={selection} />}
        </SearchList>
      </div>
    </Part>
  );
}

function whereCarried({ type, hand, slot, section }: Holder) {
  if (type === "character_hand") return hand === "left" ? t("In the left hand") : t("In the right hand");
  if (type === "character_outfit") return slot ? t("Worn: {slot}", { slot: term(String(slot)) }) : t("Worn");
  if (type === "escrow") return section === "trade" ? t("For sale") : t("Reserved");
  return type === "character_bag" ? t("In the bag") : undefined;
}

/** `note` stands in for the usual line under the name. */
export function ItemRow({
  item,
  depth,
  note,
  noticers,
  selection,
}: Row & { note?: string; noticers?: HolderNoticers; selection?: Selection<Item> }) {
  const world = useWorld();
  const id = useId();
  const lid = item.container;
  const real = truthOf(item);
  const inside = world.heldBy("item", item.id).length;
  const facts = [
    item.identity && t("Seen as “{name}”", { name: item.name }),
    whereCarried(item.holder),
    noticedInWords(world, item, noticers),
    lid?.is_open &&
      (inside
        ? plural(inside, "Open, {count} thing inside", "Open, {count} things inside")
        : t("Open, empty")),
    lid &&
      !lid.is_open &&
      (inside
        ? plural(inside, "Closed, {count} thing inside", "Closed, {count} things inside")
        : t("Closed, empty")),
  ];
  return (
    <div
      class={depth ? "item-row inside" : "item-row"}
      data-loot={item.money ? "heap" : lid?.is_body ? "body" : undefined}
      style={{ "--depth": Math.min(depth, 4) }}
      {...(lid && dropTarget({ type: "item", id: item.id }))}
    >
      <button
        type="button"
        class="list-row"
        aria-describedby={id}
        {...(selection?.isOn
          ? { "aria-label": itemTitle(real, world.info.coins), ...selection.handle(item.id) }
          : itemHandle(world, item))}
      >
        <ItemAvatar item={real} />
        <Caption name={itemTitle({ ...real, quantity: 1 }, world.info.coins)}>
          {note ?? (facts.filter(Boolean).join(" · ") || item.description)}
        </Caption>
        <span id={id} class="marks">
          {item.quantity > 1 && <Badge>×{count(item.quantity)}</Badge>}
          {item.identity && (
            <Badge tone="secret" icon={VenetianMask}>
              <span>{t("Unidentified")}</span>
            </Badge>
          )}
          {lid?.locked && (
            <Badge tone="warning" icon={Lock}>
              <span>{t("Locked")}</span>
            </Badge>
          )}
          {lid && lid.freeze_on_open !== "none" && (
            <Badge tone="danger" icon={Zap}>
              <span>{t("Trapped")}</span>
            </Badge>
          )}
          {item.visibility < PLAIN_SIGHT && (
            <Badge tone="secret" icon={EyeOff}>
              <span>{t("Hidden")}</span>
            </Badge>
          )}
        </span>
      </button>
    </div>
  );
}
