import { Drama, Hourglass } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import { t } from "../language";
import { useWorld } from "../live/hooks";
import { byName } from "../live/world";
import { navigate, pageUrl } from "../router";
import { Avatar, Button, Empty, openDialog, Panel, SearchList } from "../ui";
import { activeCharacter, playAs, playable } from "./seat";
import { Table } from "./table";

/** /table plays the character last chosen; /table/{character_id} chooses one. */
export function TablePage({ rest: [wantedId] }: { rest: string[] }) {
  const world = useWorld();
  useLayoutEffect(() => {
    if (!wantedId) return;
    playAs(world, wantedId);
    navigate(pageUrl(world.id, "table"), { replace: true });
  }, [world, wantedId]);
  const character = activeCharacter(world);
  if (character) return <Table key={character.id} character={character} actions={<SwitchCharacter />} />;
  if (world.isGm) {
    return (
      <Panel title={t("Step into a character")} icon={Drama}>
        <p class="muted">
          {t("Take the table as anyone in your world: move their things, and speak in their name.")}
        </p>
        <Cast />
      </Panel>
    );
  }
  return (
    <Empty icon={Hourglass} title={t("You have no character yet")}>
      {t(
        "You are in, and your GM has been asked to give you one. The table appears here as soon as they do. The chat is open meanwhile.",
      )}
    </Empty>
  );
}

export function SwitchCharacter({ label = t("Switch") }: { label?: string }) {
  const world = useWorld();
  if (playable(world).length <= (activeCharacter(world) ? 1 : 0)) return null;
  return (
    <Button
      small
      icon={Drama}
      onClick={() => void openDialog(t("Play as"), (close) => <Cast onChosen={close} />)}
    >
      {label}
    </Button>
  );
}

function Cast({ onChosen }: { onChosen?: () => void }) {
  const world = useWorld();
  const choose = (id: string) => {
    playAs(world, id);
    onChosen?.();
  };
  const nobody = (
    <Empty icon={Drama} title={t("No characters yet")}>
      {t("Make some on the GM's screen.")}
    </Empty>
  );
  return (
    <SearchList
      label={t("Characters")}
      rows={playable(world).toSorted(byName)}
      rowKey={({ id }) => id}
      text={({ name }) => name}
      empty={nobody}
    >
      {({ id, name, avatar_url, type, current_place_id }) => (
        <button type="button" class="list-row" onClick={() => choose(id)}>
          <Avatar name={name} url={avatar_url} />
          <span class="grow">
            <strong class="truncate">{name}</strong>
            <small class="truncate">
              {type === "NPC" ? t("NPC") : t("PC")} ·{" "}
              {world.get("places", current_place_id)?.name ?? t("Between places")}
            </small>
          </span>
        </button>
      )}
    </SearchList>
  );
}
