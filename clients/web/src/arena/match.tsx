/** One unfinished match, for a fighter or a watcher. */
import { Flag, Gem, Pause, Swords, Timer } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { api } from "../api/http";
import { count } from "../format";
import { t } from "../language";
import { useWorldEvent } from "../live/hooks";
import { Badge, Button, confirm, Panel } from "../ui";
import { Board, hueOf } from "./board";
import { Controls } from "./controls";
import { headFor } from "./tactics";
import type { Fighter, Match, Position } from "./types";
import { useActions } from "./use-actions";

const HURRY_SECONDS = 10;

/** How far the server's clock is ahead of this device's, going by the last event. */
let aheadMs = 0;

export function useServerClock(): void {
  useWorldEvent(["match.*"], ({ at }) => {
    aheadMs = Date.parse(at) - Date.now();
  });
}

function Countdown({ match }: { match: Match }) {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick(Date.now()), 250);
    return () => clearInterval(timer);
  }, []);
  const leftMs = match.ends_at ? Date.parse(match.ends_at) - Date.now() - aheadMs : match.paused_with_ms;
  const seconds = Math.max(0, Math.ceil((leftMs ?? 0) / 1000));
  const hurry = match.status === "ACTIVE" && seconds <= HURRY_SECONDS;
  return (
    <span class={hurry ? "countdown hurry" : "countdown"} role="timer" aria-label={t("Time left")}>
      {match.paused ? <Pause /> : <Timer />}
      {Math.floor(seconds / 60)}:{String(seconds % 60).padStart(2, "0")}
    </span>
  );
}

function Roster({ match, me }: { match: Match; me?: Fighter }) {
  return (
    <ul class="roster" aria-label={t("Fighters")}>
      {match.players.map((fighter) => (
        <li key={fighter.character_id} style={{ "--hue": hueOf(match, fighter) }}>
          <span class="row">
            <strong class="truncate">{fighter.name}</strong>
            {fighter === me && <Badge tone="accent">{t("You")}</Badge>}
            {!fighter.hp && <Badge tone="danger">{t("Out")}</Badge>}
          </span>
          <span class="points">{t("{count} pts", { count: count(fighter.score) })}</span>
          <progress
            max={100}
            value={fighter.hp}
            aria-label={t("Hit points of {name}", { name: fighter.name })}
          />
          <small class="muted">
            {fighter.shield > 0
              ? t("{hp} hp, shielded", { hp: fighter.hp })
              : t("{hp} hp", { hp: fighter.hp })}
          </small>
          <small class="muted haul">
            <Gem /> {count(fighter.resources)} <span class="visually-hidden">{t("collected")}</span>
          </small>
        </li>
      ))}
    </ul>
  );
}

function noticeFor({ paused, status, players }: Match): [title: string, text: string] | undefined {
  if (paused) return [t("Paused"), t("The clock has stopped until the GM lets play go on.")];
  const alone = players.length === 1;
  if (status === "PENDING")
    return [
      t("Waiting for fighters"),
      alone
        ? t("If nobody else comes, a bot steps in.")
        : t("{count} of 6 places are taken.", { count: players.length }),
    ];
}

export function MatchPanel({ match, characterId }: { match: Match; characterId?: string }) {
  const me = match.players.find(({ character_id }) => character_id === characterId);
  const queue = useActions(match.id, characterId);
  const waiting = match.status === "PENDING";
  const fighting = !waiting && me?.hp ? me : undefined;
  const notice = noticeFor(match);
  const leave = async () => {
    if (
      waiting ||
      (await confirm(t("Give up?"), t("You are eliminated and drop half your haul."), t("Give up")))
    )
      await api.post(`/matches/${match.id}/leave`, { actor_id: characterId });
  };
  const tap = (cell: Position) => queue.send(headFor(cell), true);
  return (
    <Panel title={waiting ? t("Lobby") : t("Match")} icon={Swords} actions={<Countdown match={match} />}>
      <div class="match">
        <div class="ring">
          <Board match={match} me={me} onTap={fighting && !match.paused ? tap : undefined} />
          {notice && (
            <p class="ring-notice" role="status">
              <strong>{notice[0]}</strong> {notice[1]}
            </p>
          )}
        </div>
        <div class="stack">
          {fighting && <Controls match={match} me={fighting} queue={queue} />}
          <Roster match={match} me={me} />
          {!!me?.hp && (
            <>
              <small class="muted">
                {t("Tap a cell to walk there, a crystal to collect it, or a foe to strike.")}{" "}
                <span class="key-hint">{t("Arrow keys move too, and walking into a foe attacks.")}</span>
              </small>
              <div>
                <Button small kind="quiet" icon={Flag} onClick={leave}>
                  {waiting ? t("Leave") : t("Give up")}
                </Button>
              </div>
            </>
          )}
        </div>
      </div>
    </Panel>
  );
}
