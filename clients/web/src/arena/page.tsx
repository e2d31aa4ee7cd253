import { DoorOpen, Swords } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../api/http";
import type { Character } from "../api/types";
import { useWorld } from "../live/hooks";
import { SwitchCharacter } from "../table/page";
import { activeCharacter } from "../table/seat";
import { Button, Tabs } from "../ui";
import { MatchPanel, useServerClock } from "./match";
import { LastResult, Leaders } from "./results";
import { SettingsButton } from "./settings";
import type { Match } from "./types";
import { arenaOf } from "./types";
import { namesOf, payInWords } from "./words";
import "./arena.css";
import { t } from "../language";

function Gate({ character }: { character?: Character }) {
  const world = useWorld();
  const { coins } = world.info;
  const arena = arenaOf(world);
  return (
    <div class="gate">
      <Swords />
      <div class="grow">
        <h2>{arena.enabled ? t("The arena is open") : t("The arena is closed")}</h2>
        <p>
          {t(
            "Up to six fight until one stands. Everyone keeps what they collect, and the winner also earns {pay}.",
            { pay: payInWords(arena.rewards.winner, coins) },
          )}
        </p>
      </div>
      {arena.enabled && character && (
        <Button kind="primary" onClick={() => api.post(`${world.path}/matches`, { actor_id: character.id })}>
          {t("Fight as {name}", { name: character.name })}
        </Button>
      )}
      {!arena.enabled && world.isGm && (
        <Button
          kind="primary"
          icon={DoorOpen}
          onClick={() => api.patch(world.path, { arena: { enabled: true } })}
        >
          {t("Open the arena")}
        </Button>
      )}
    </div>
  );
}

export function ArenaPage() {
  const world = useWorld();
  const character = activeCharacter(world);
  const characterId = character?.id;
  const [watchedId, watch] = useState<string>();
  useServerClock();
  const matches = world.list("matches");
  const fighterIn = ({ players }: Match) => players.find(({ character_id }) => character_id === characterId);
  const own = matches.find((match) => fighterIn(match)?.hp);
  const shown = own ?? world.get("matches", watchedId) ?? matches.find(fighterIn) ?? matches[0];
  const tabs = matches.map(({ id, players }) => ({ id, label: namesOf(players) }));
  return (
    <div class="stack arena">
      {!own && <Gate character={character} />}
      <div class="row wrap arena-tools">
        <SwitchCharacter label={character ? t("Switch character") : t("Choose a fighter")} />
        {world.isGm && <SettingsButton />}
      </div>
      {!own && shown && tabs.length > 1 && (
        <Tabs label={t("Matches")} tabs={tabs} current={shown.id} onChange={watch} />
      )}
      {shown && <MatchPanel key={`${shown.id} ${characterId}`} match={shown} characterId={characterId} />}
      <div class="arena-records">
        <LastResult characterId={characterId} />
        <Leaders characterId={characterId} />
      </div>
    </div>
  );
}
