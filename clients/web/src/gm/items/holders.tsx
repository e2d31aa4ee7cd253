/** Holders in words, and the field that chooses one. */
import type { Holder, Item } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { byName, type World } from "../../live/world";
import { GroupedField } from "../parts/fields";

export type NameOf = (id: string | null | undefined) => string;

export const nameIn =
  (world: World): NameOf =>
  (id) =>
    (
      world.get("places", id) ??
      world.get("characters", id) ??
      world.get("items", id) ??
      world.get("groups", id)
    )?.name ?? t("somewhere");

/** Where on a character a holder is. */
export function partOf({ type, hand, section }: Holder): string {
  if (type === "escrow") return section === "trade" ? t("market stall") : t("reserved goods");
  if (type === "character_hand")
    return hand ? (hand === "left" ? t("left hand") : t("right hand")) : t("hand");
  return type === "character_bag" ? t("bag") : t("outfit");
}

export function holderInWords(holder: Holder, name: NameOf): string {
  if (holder.type === "world") return t("the vault");
  if (holder.type === "group") return t("the stash of {name}", { name: name(holder.id) });
  const isPart = holder.type !== "place" && holder.type !== "item";
  return isPart ? t("{name}'s {text}", { name: name(holder.id), text: partOf(holder) }) : name(holder.id);
}

const ON_CHARACTER = ["character_hand", "character_outfit", "character_bag", "escrow"] as const;

/** An item as it really is, behind any disguise. */
export const truthOf = (item: Item): Item =>
  item.identity ? { ...item, ...item.identity, icon: item.identity.icon ?? undefined } : item;

export const belongings = (world: World, characterId: string) =>
  ON_CHARACTER.flatMap((type) => world.heldBy(type, characterId));

/** An item followed by the containers around it, from the inside out. */
export function nesting(world: World, item: Item | undefined): Item[] {
  if (!item) return [];
  return [
    item,
    ...nesting(world, item.holder.type === "item" ? world.get("items", item.holder.id) : undefined),
  ];
}

interface Props {
  label: string;
  initial?: Holder;
  /** The item to be moved, which cannot go inside itself. */
  moving?: Item;
  onChange?: (holder: Holder) => void;
}

/** Gives a holder, as `holder`. */
export function HolderField({ moving, ...field }: Props) {
  const world = useWorld();
  const option = (value: Holder) => ({ value, label: holderInWords(value, nameIn(world)) });
  const containers = world
    .list("items")
    .filter((item) => item.container && !nesting(world, item).some(({ id }) => id === moving?.id));
  const groups = {
    "": [{ value: { type: "world" } as Holder, label: t("The vault") }],
    [t("Places")]: world
      .list("places")
      .toSorted(byName)
      .map(({ id }) => option({ type: "place", id })),
    [t("Stashes")]: world
      .list("groups")
      .filter(({ stash }) => stash)
      .toSorted(byName)
      .map(({ id }) => option({ type: "group", id })),
    [t("Containers")]: containers.toSorted(byName).map(({ id, name, holder }) => ({
      value: { type: "item", id } as Holder,
      label: t("{name} (in {label})", { name, label: option(holder).label }),
    })),
    [t("Characters")]: world
      .list("characters")
      .toSorted(byName)
      .flatMap(({ id }) => ON_CHARACTER.slice(0, 3).map((type) => option({ type, id }))),
  };
  return <GroupedField name="holder" groups={groups} {...field} />;
}
