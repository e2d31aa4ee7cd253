/** One unfinished match, for a fighter or a watcher. */
import { Flag, Gem, Pause, Swords, Timer } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { api } from "../api/http";
import { count } from "../format";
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
    <span class={hurry ? "countdown hurry" : "countdown"} role="timer" aria-label="Time left">
      {match.paused ? <Pause /> : <Timer />}
      {Math.floor(seconds / 60)}:{String(seconds % 60).padStart(2, "0")}
    </span>
  );
}

function Roster({ match, me }: { match: Match; me?: Fighter }) {
  return (
    <ul class="roster" aria-label="Fighters">
      {match.players.map((fighter) => (
        <li key={fighter.character_id} style={{ "--hue": hueOf(match, fighter) }}>
          <span class="row">
            <strong class="truncate">{fighter.name}</strong>
            {fighter === me && <Badge tone="accent">You</Badge>}
            {!fighter.hp && <Badge tone="danger">Out</Badge>}
          </span>
          <span class="points">{count(fighter.score)} pts</span>
          <progress max={100} value={fighter.hp} aria-label={`Hit points of ${fighter.name}`} />
          <small class="muted">
            {fighter.hp} hp{fighter.shield > 0 && ", shielded"}
          </small>
          <small class="muted haul">
            <Gem /> {count(fighter.resources)} <span class="visually-hidden">collected</span>
          </small>
        </li>
      ))}
    </ul>
  );
}

function noticeFor({ paused, status, players }: Match): [title: string, text: string] | undefined {
  if (paused) return ["Paused", "The clock has stopped until the GM lets play go on."];
  const alone = players.length === 1;
  if (status === "PENDING")
    return [
      "Waiting for fighters",
      alone ? "If nobody else comes, a bot steps in." : `${players.length} of 6 places are taken.`,
    ];
}

export function MatchPanel({ match, characterId }: { match: Match; characterId?: string }) {
  const me = match.players.find(({ character_id }) => character_id === characterId);
  const queue = useActions(match.id, characterId);
  const waiting = match.status === "PENDING";
  const fighting = !waiting && me?.hp ? me : undefined;
  const notice = noticeFor(match);
  const leave = async () => {
    if (waiting || (await confirm("Give up?", "You are eliminated and drop half your haul.", "Give up")))
      await api.post(`/matches/${match.id}/leave`, { actor_id: characterId });
  };
  const tap = (cell: Position) => queue.send(headFor(cell), true);
  return (
    <Panel title={waiting ? "Lobby" : "Match"} icon={Swords} actions={<Countdown match={match} />}>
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
                Tap a cell to walk there, a crystal to collect it, or a foe to strike.{" "}
                <span class="key-hint">Arrow keys move too, and walking into a foe attacks.</span>
              </small>
              <div>
                <Button small kind="quiet" icon={Flag} onClick={leave}>
                  {waiting ? "Leave" : "Give up"}
                </Button>
              </div>
            </>
          )}
        </div>
      </div>
    </Panel>
  );
}
