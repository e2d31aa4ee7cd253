/** The GM's screen: its sections, the tools for running play, and whatever waits for a decision. */
import { BookOpen, Dices, Drama, History, Map as MapIcon, Settings, Users } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import { useWorld } from "../live/hooks";
import { Link } from "../router";
import { DragGhost } from "../table/drag";
import { onDemand } from "../ui";
import { CataloguePage } from "./catalogue/page";
import { CharactersPage } from "./characters/page";
import { ViewAs } from "./characters/view-as";
import { gmUrl } from "./parts/layout";
import { PlacesPage } from "./places/page";
import { Rulings } from "./running/rulings";
import { Tools } from "./running/tools";
import "./gm.css";
import { t } from "../language";

const LootPage = onDemand<object>(async () => (await import("./loot/page")).LootPage);
const MembersPage = onDemand<object>(async () => (await import("./members/page")).MembersPage);
const HistoryPage = onDemand(async () => (await import("./history/page")).HistoryPage);
const SettingsPage = onDemand<object>(async () => (await import("./settings/page")).SettingsPage);

const SECTIONS = [
  { id: "places", label: t("Places"), icon: MapIcon, view: PlacesPage },
  { id: "characters", label: t("Characters|tab"), icon: Drama, view: CharactersPage },
  { id: "catalogue", label: t("Catalogue"), icon: BookOpen, view: CataloguePage },
  { id: "loot", label: t("Loot"), icon: Dices, view: LootPage },
  { id: "members", label: t("Players"), icon: Users, view: MembersPage },
  { id: "history", label: t("History"), icon: History, view: HistoryPage },
  { id: "settings", label: t("Settings"), icon: Settings, view: SettingsPage },
] as const;

export function GmPage({ rest: [sectionId, chosenId] }: { rest: string[] }) {
  const world = useWorld();
  useLayoutEffect(() => void document.querySelector("main")?.scrollTo(0, 0), [sectionId, chosenId]);
  if (sectionId === "view-as" && chosenId) return <ViewAs key={chosenId} characterId={chosenId} />;
  const section = SECTIONS.find(({ id }) => id === sectionId) ?? SECTIONS[0];
  return (
    <div class="gm">
      <div class="gm-bar">
        <nav aria-label={t("GM's screen")}>
          {SECTIONS.map(({ id, label, icon: Icon }) => (
            <Link key={id} href={gmUrl(world, id)} aria-current={id === section.id && "page"}>
              <Icon />
              {label}
            </Link>
          ))}
        </nav>
        <Tools />
      </div>
      <Rulings />
      <section.view chosenId={chosenId} />
      <DragGhost />
    </div>
  );
}
