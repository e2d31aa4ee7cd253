import { Drama, FileUp, Plus } from "lucide-preact";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { Link, navigate } from "../../router";
import { dropTarget } from "../../table/drag";
import { Avatar, Badge, Button, Empty, Panel, SearchList, Tabs } from "../../ui";
import { openImport } from "../import/open";
import { Caption, gmUrl, type SectionProps, Split } from "../parts/layout";
import { CharacterDetail } from "./detail";
import { openNewCharacter } from "./form";
import { Groups } from "./groups";
import { byRole, playedBy } from "./people";
import { Templates } from "./templates";

const TABS = [
  { id: "cast", label: t("The cast") },
  { id: "templates", label: t("Templates") },
  { id: "groups", label: t("Groups") },
];

export function CharactersPage({ chosenId }: SectionProps) {
  const world = useWorld();
  const tab = TABS.find(({ id }) => id === chosenId)?.id ?? "cast";
  return (
    <>
      <div class="row wrap subsections">
        <Tabs
          label={t("Characters")}
          tabs={TABS}
          current={tab}
          onChange={(id) => navigate(gmUrl(world, "characters", id))}
        />
        <Button small icon={FileUp} label={t("Import a character")} onClick={openImport}>
          {t("Import")}
        </Button>
      </div>
      {tab === "templates" ? <Templates /> : tab === "groups" ? <Groups /> : <Cast chosenId={chosenId} />}
    </>
  );
}

function Cast({ chosenId }: SectionProps) {
  const world = useWorld();
  const cast = world.list("characters").toSorted(byRole);
  const chosen = world.get("characters", chosenId);
  const shown = chosen ?? cast[0];
  const crafting = new Set(world.list("reservations").map(({ character_id }) => character_id));
  const create = () => openNewCharacter(world);
  if (!shown) {
    const start = (
      <Button kind="primary" icon={Plus} onClick={create}>
        {t("New character")}
      </Button>
    );
    return (
      <div class="panel">
        <Empty icon={Drama} title={t("The stage is empty")} action={start}>
          {t("Make a character for each player, and the NPCs they will meet.")}
        </Empty>
      </div>
    );
  }
  const add = (
    <Button small icon={Plus} label={t("New character")} onClick={create}>
      {t("New")}
    </Button>
  );
  const list = (
    <Panel title={t("The cast")} actions={add} class="index">
      <SearchList
        label={t("Characters")}
        rows={cast}
        rowKey={({ id }) => id}
        text={(one) => [one.name, playedBy(world, one)]}
        empty={null}
      >
        {(one) => (
          <Link
            href={gmUrl(world, "characters", one.id)}
            class="list-row"
            aria-current={one === shown}
            {...dropTarget({ type: "character_bag", id: one.id })}
          >
            <Avatar name={one.name} url={one.avatar_url} />
            <Caption name={one.name}>{playedBy(world, one)}</Caption>
            {crafting.has(one.id) && <Badge tone="accent">{t("Crafting")}</Badge>}
          </Link>
        )}
      </SearchList>
    </Panel>
  );
  return (
    <Split
      list={list}
      isChosen={!!chosen}
      back={{ href: gmUrl(world, "characters"), label: t("All characters") }}
    >
      <CharacterDetail key={shown.id} character={shown} />
    </Split>
  );
}
