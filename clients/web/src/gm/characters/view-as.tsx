/** The table as one character's player has it. The server decides what is in sight, here as there. */
import { Eye } from "lucide-preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { withQuery } from "../../api/http";
import type { Snapshot } from "../../api/types";
import { useResource } from "../../api/use-resource";
import { t } from "../../language";
import { useLive, useWorld, WorldContext } from "../../live/hooks";
import { World } from "../../live/world";
import { Link } from "../../router";
import { Table } from "../../table/table";
import { Loaded } from "../../ui";
import { gmUrl } from "../parts/layout";

export function ViewAs({ characterId }: { characterId: string }) {
  const world = useWorld();
  const character = world.get("characters", characterId);
  const path = character ? withQuery(`${world.path}/snapshot`, { as_character: characterId }) : null;
  const seen = useLive(useResource(path), ["*"]);
  return (
    <div class="gm">
      <div class="note secret view-as">
        <Eye />
        <p class="grow">
          {character ? (
            <>
              <strong>{t("Through the eyes of {name}.", { name: character.name })}</strong>{" "}
              {t("This is all that they see.")}
            </>
          ) : (
            t("This character is no longer in the world.")
          )}
        </p>
        <Link href={gmUrl(world, "characters", characterId)} class="button small">
          {t("Back to your screen")}
        </Link>
      </div>
      {character && (
        <Loaded resource={seen}>
          {(snapshot) => <Seen snapshot={snapshot} characterId={characterId} />}
        </Loaded>
      )}
    </div>
  );
}

function Seen({ snapshot, characterId }: { snapshot: Snapshot; characterId: string }) {
  const [theirs] = useState(() => new World(snapshot, "nobody"));
  useLayoutEffect(() => {
    theirs.snapshot.value = snapshot;
  }, [snapshot]);
  const character = theirs.get("characters", characterId);
  return (
    <WorldContext.Provider value={theirs}>
      <div>{character && <Table character={character} readOnly />}</div>
    </WorldContext.Provider>
  );
}
