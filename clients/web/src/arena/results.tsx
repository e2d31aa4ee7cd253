/** What finished matches came to. */
import { Crown, ScrollText, Trophy } from "lucide-preact";
import { useState } from "preact/hooks";
import { useResource } from "../api/use-resource";
import { count, dateAndTime } from "../format";
import { t } from "../language";
import { useLive, useWorld } from "../live/hooks";
import { Badge, Empty, Loaded, Panel, Tabs } from "../ui";
import type { Match } from "./types";
import { payInWords, winnersInWords } from "./words";

const BOARDS = [
  { id: "world", label: t("This world") },
  { id: "public", label: t("All worlds") },
];

function Result({ match }: { match: Match }) {
  const { coins } = useWorld().info;
  const won = (id: string) => match.winner_ids.includes(id);
  const placed = match.players.toSorted(
    (a, b) => Math.sign(b.hp) - Math.sign(a.hp) || b.score - a.score || b.hp - a.hp,
  );
  return (
    <>
      <p class="verdict">
        <strong>{winnersInWords(placed, match.winner_ids)}</strong>
        <small class="muted">{dateAndTime(match.finished_at ?? match.created_at)}</small>
      </p>
      <ol class="ranking">
        {placed.map(({ character_id, name, score, hp }, at) => {
          const reward = match.rewards.find((each) => each.character_id === character_id);
          return (
            <li key={character_id}>
              <span class="rank">{won(character_id) ? <Crown /> : at + 1}</span>
              <span class="grow">
                <strong>{name}</strong> {!hp && <Badge>{t("Out")}</Badge>}
                {reward && (
                  <small class="muted">
                    {t("Earned {pay}", { pay: payInWords(reward, coins, reward.prize?.name) })}
                  </small>
                )}
              </span>
              <span class="points">{count(score)}</span>
            </li>
          );
        })}
      </ol>
    </>
  );
}

/** The viewer's own match if it is among the last few, since several can end at once. */
export function LastResult({ characterId }: { characterId?: string }) {
  const path = `${useWorld().path}/matches?status=FINISHED&limit=3` as const;
  const finished = useLive(useResource(path), ["match.finished"]);
  const foughtIn = ({ players }: Match) => players.some(({ character_id }) => character_id === characterId);
  return (
    <Panel title={t("Last result")} icon={ScrollText}>
      <Loaded resource={finished}>
        {({ items }) => {
          const match = items.find(foughtIn) ?? items[0];
          return match ? (
            <Result match={match} />
          ) : (
            <Empty icon={ScrollText} title={t("No match has ended yet")} />
          );
        }}
      </Loaded>
    </Panel>
  );
}

export function Leaders({ characterId }: { characterId?: string }) {
  const world = useWorld();
  const [board, setBoard] = useState("world");
  const path = `${board === "world" ? world.path : ""}/leaderboard/top100` as const;
  const leaders = useLive(useResource(path), ["match.finished", "character.deleted"]);
  return (
    <Panel title={t("Leaderboard")} icon={Trophy}>
      <Tabs label={t("Leaderboards")} tabs={BOARDS} current={board} onChange={setBoard} />
      <Loaded resource={leaders}>
        {({ entries, stale }) => (
          <>
            {stale && <small class="muted">{t("This may be out of date.")}</small>}
            {!entries.length && <Empty icon={Trophy} title={t("Nobody has scored yet")} />}
            <ol class="ranking">
              {entries.map(({ rank, character_id, name, score }) => (
                <li key={character_id} aria-current={character_id === characterId}>
                  <span class="rank">{rank}</span>
                  <strong class="grow truncate">{name}</strong>
                  <span class="points">{count(score)}</span>
                </li>
              ))}
            </ol>
          </>
        )}
      </Loaded>
    </Panel>
  );
}
