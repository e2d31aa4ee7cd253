import {
  Apple,
  Archive,
  Axe,
  Backpack,
  Beer,
  Bell,
  Bone,
  BookOpen,
  BowArrow,
  Coins,
  Compass,
  Crown,
  Dices,
  Feather,
  Flame,
  FlaskRound,
  Footprints,
  Gem,
  Hammer,
  KeyRound,
  Lasso,
  Leaf,
  type LucideIcon,
  Map as MapIcon,
  Music,
  Package,
  PackageOpen,
  ScrollText,
  Shield,
  ShipWheel,
  Shirt,
  Sword,
  WandSparkles,
  Wrench,
} from "lucide-preact";
import type { Item } from "../api/types";
import { Avatar } from "../ui";

type Look = [words: string, icon: LucideIcon, hue: number];

/** A stand-in picture, from the last telling word of a name: a "sword key" is a key. */
const LOOKS: Look[] = [
  ["key", KeyRound, 85],
  ["sword longsword shortsword greatsword blade dagger knife rapier scimitar spear weapon", Sword, 245],
  ["axe handaxe battleaxe greataxe hatchet", Axe, 245],
  ["bow longbow shortbow crossbow arrow bolt quiver", BowArrow, 130],
  ["hammer warhammer mace club maul", Hammer, 245],
  ["shield armor armour mail plate helm helmet", Shield, 225],
  ["cloak coat robe shirt tunic hat hood glove clothes clothing", Shirt, 330],
  ["boot shoe sandal", Footprints, 55],
  ["potion elixir vial flask draught tonic poison oil", FlaskRound, 10],
  ["lantern lamp torch candle tinderbox", Flame, 65],
  ["book tome journal diary ledger logbook spellbook", BookOpen, 300],
  ["scroll letter note deed paper document", ScrollText, 90],
  ["map chart", MapIcon, 150],
  ["gem ring ruby pearl emerald sapphire diamond opal amulet locket necklace jewel treasure", Gem, 195],
  ["crown circlet", Crown, 90],
  ["coin purse", Coins, 90],
  ["ale beer mead wine mug tankard cup bottle cider drink", Beer, 70],
  ["bread apple cheese ration stew pie tart cake loaf food", Apple, 30],
  ["herb leaf root flower moss mushroom", Leaf, 140],
  ["wand staff rod orb", WandSparkles, 300],
  ["rope chain net", Lasso, 60],
  ["quill feather", Feather, 210],
  ["dice die card", Dices, 10],
  ["wheel anchor oar", ShipWheel, 210],
  ["bone skull", Bone, 90],
  ["bell", Bell, 90],
  ["compass", Compass, 195],
  ["lute flute fiddle drum instrument", Music, 330],
  ["tool kit crowbar lockpick", Wrench, 225],
  ["bag sack pouch backpack satchel pack", Backpack, 55],
  ["container", Archive, 55],
];
const BY_WORD = new Map(LOOKS.flatMap((look) => look[0].split(" ").map((word) => [word, look] as const)));

type Lookable = Pick<Item, "name"> & Partial<Pick<Item, "type" | "avatar_url" | "container">>;

function lookOf({ name, type = "" }: Lookable): Look {
  // "Potion of healing" and "Rope, hempen" lead with their noun.
  const words = (text: string) =>
    text
      .toLowerCase()
      .split(/\P{L}+/u)
      .reverse();
  const candidates = [...words(name.split(/ of |,/)[0] ?? name), ...words(name), ...words(type)];
  const looks = candidates.map((word) => BY_WORD.get(word) ?? BY_WORD.get(word.replace(/s$/, "")));
  return looks.find((look) => look) ?? ["", Package, 75];
}

export function itemIcon(item: Lookable): LucideIcon {
  const icon = lookOf(item)[1];
  return icon === Archive && item.container?.is_open ? PackageOpen : icon;
}

export function ItemAvatar({ item, size }: { item: Lookable; size?: "small" | "medium" | "large" }) {
  return (
    <Avatar name={item.name} url={item.avatar_url} icon={itemIcon(item)} hue={lookOf(item)[2]} size={size} />
  );
}
