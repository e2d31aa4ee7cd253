/** The pages of a world, in the order of their tabs. A new page is one entry here. */
import { Armchair, Crown, type LucideIcon, Store, Swords } from "lucide-preact";
import type { ComponentType } from "preact";
import { hasArena, openLobbies } from "../arena/tab";
import { rulingsDue } from "../gm/running/due";
import { t } from "../language";
import type { World } from "../live/world";
import { TablePage } from "../table/page";
import { onDemand } from "../ui";

const GmPage = onDemand(async () => (await import("../gm/page")).GmPage);
const MarketPage = onDemand<object>(async () => (await import("../market/page")).MarketPage);
const ArenaPage = onDemand<object>(async () => (await import("../arena/page")).ArenaPage);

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
    label: t("GM screen"),
    icon: Crown,
    view: GmPage,
    shown: (world) => world.isGm,
    waiting: rulingsDue,
  },
  { id: "table", label: t("Table"), icon: Armchair, view: TablePage },
  { id: "market", label: t("Market"), icon: Store, view: MarketPage },
  { id: "arena", label: t("Arena"), icon: Swords, view: ArenaPage, shown: hasArena, waiting: openLobbies },
];
