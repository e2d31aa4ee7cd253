import type { Item } from "../api/types";
import { lookOf } from "../pictures/icon-choice";
import { Avatar } from "../ui";

type Lookable = Pick<Item, "name"> &
  Partial<Pick<Item, "type" | "avatar_url" | "container" | "money">> & { icon?: string | null };

export function ItemAvatar({ item, size }: { item: Lookable; size?: "small" | "medium" | "large" }) {
  // A body has the name of whoever it was, and "Bell" or "Cook" would mislead.
  const { icon, hue } = lookOf(
    item.container?.is_body ? { ...item, name: "body" } : item.money ? { ...item, name: "gold" } : item,
  );
  const drawn = icon === "chest" && item.container?.is_open ? "open-chest" : icon;
  return <Avatar name={item.name} url={item.avatar_url} icon={drawn} hue={hue} size={size} />;
}
