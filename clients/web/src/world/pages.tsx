/** The pages of a world, in the order of their tabs. A new page is one entry here. */
import { Armchair, Crown, type LucideIcon, Store, Swords } from "lucide-preact";
import type { ComponentType } from "preact";
import { ArenaPage, hasArena, openLobbies } from "../arena/page";
import { GmPage } from "../gm/page";
import { rulingsDue } from "../gm/running/rulings";
import type { World } from "../live/world";
import { MarketPage } from "../market/page";
import { TablePage } from "../table/page";

export interface WorldPage {
  /** Its address is /play/{world}/{id}; further segments reach it as `rest`. */
  id: string;
  label: string;
  icon: LucideIcon;
  view: ComponentType<{ rest: string[] }>;
  /** Whether this viewer has the page. Everyone does by default, and starts on the first they have. */
  shown?: (world: World) => boolean;
  /** How many things wait there, as a mark on its tab. */
  waiting?: (world: World) => number;
}

export const pages: WorldPage[] = [
  {
    id: "gm",
    label: "GM screen",
    icon: Crown,
    view: GmPage,
    shown: (world) => world.isGm,
    waiting: rulingsDue,
  },
  { id: "table", label: "Table", icon: Armchair, view: TablePage },
  { id: "market", label: "Market", icon: Store, view: MarketPage },
  { id: "arena", label: "Arena", icon: Swords, view: ArenaPage, shown: hasArena, waiting: openLobbies },
];
