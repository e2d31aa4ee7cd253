/** The grid, drawn. Each cell is 10 units wide. */

import { Bot } from "lucide-preact";
import { useState } from "preact/hooks";
import type { MatchAction } from "../api/types";
import { isShown } from "../api/types";
import { hash } from "../format";
import { useWorldEvent } from "../live/hooks";
import { inReach } from "./tactics";
import type { Cell, Fighter, Match, Position } from "./types";
import "./board.css";
import { t } from "../language";

const HUES = [205, 350, 140, 275, 25, 175];
const FLASHES_KEPT = 8;

export const hueOf = (match: Match, fighter: Fighter) => HUES[match.players.indexOf(fighter)];

const at = ({ x, y }: Position) => ({ transform: `translate(${x * 10}px, ${y * 10}px)` });

function Ground({ cell }: { cell: Cell }) {
  const grain = hash(`${cell.x}:${cell.y}`) % 7;
  return (
    <g style={at(cell)}>
      <rect class={(cell.x + cell.y) % 2 ? "sand" : "sand raked"} width="10" height="10" />
      {cell.type === "empty" && grain < 2 && (
        <path class="pebbles" d={grain ? "M2.5 7h.1M3.6 7.6h.1M7 3h.1" : "M6.5 6.8h.1M3 2.6h.1"} />
      )}
      {cell.type === "wall" && (
        <>
          <rect class="wall-side" x="0.3" y="1.5" width="9.4" height="8.3" rx="1.1" />
          <rect class="wall-top" x="0.3" y="0.2" width="9.4" height="8" rx="1.1" />
          <path class="mortar" d="M.3 2.9h9.4M.3 5.6h9.4M5 .2v2.7M2.8 2.9v2.7M7.3 2.9v2.7M5 5.6v2.6" />
        </>
      )}
      {cell.type === "resource" && <ellipse class="hollow" cx="5" cy="7.4" rx="3.4" ry="1.3" />}
      {cell.type === "resource" && !cell.depleted && (
        <g class="crystal">
          <path d="M2.9 7.6 1.7 5.2 2.2 3.8 3.6 4.6 4.4 7.7ZM5.8 7.7 6.6 4.2 8 3.3 8.4 4.9 7.1 7.6Z" />
          <path d="M4.1 8 3.5 3.2 5 1.3 6.5 3.2 5.9 8Z" />
          <path class="facet" d="M5 1.3 3.5 3.2 4.1 8H5Z" />
        </g>
      )}
    </g>
  );
}

function Token({ match, fighter, me }: { match: Match; fighter: Fighter; me?: Fighter }) {
  const style = { ...at(fighter.position), "--hue": hueOf(match, fighter) };
  if (!fighter.hp) return <path class="fallen" style={style} d="M3 3l4 4M7 3l-4 4" />;
  return (
    <g class="token" style={style}>
      {fighter === me && <rect class="mine" x="0.3" y="0.3" width="9.4" height="9.4" rx="1.6" />}
      {me && inReach(me, fighter) && <rect class="prey" x="0.3" y="0.3" width="9.4" height="9.4" rx="1.6" />}
      {fighter.shield > 0 && <circle class="shield" cx="5" cy="4.5" r="4.5" />}
      <circle class="body" cx="5" cy="4.5" r="3.3" />
      {fighter.is_bot ? (
        <Bot x="2.9" y="2.3" size={4.2} />
      ) : (
        <text x="5" y="4.6">
          {[...fighter.name.trim()][0]}
        </text>
      )}
      <path class="hurt" d="M2 8.8h6" />
      <path class="health" d={`M2 8.8h${fighter.hp * 0.06}`} />
    </g>
  );
}

interface Flash {
  key: string;
  position: Position;
  kind: "blow" | "gain" | "seal";
  text: string;
}

function flashesOf(match: Match, { character_id, target_id, result, ...deed }: MatchAction, seq: number) {
  const flash = (kind: Flash["kind"], id: string, text = ""): Flash[] =>
    match.players
      .filter((fighter) => fighter.character_id === id)
      .map(({ position }) => ({ key: `${seq}${kind}`, position, kind, text }));
  const blow = result.damage ? `−${result.damage}${deed.critical ? "!" : ""}` : t("Blocked");
  return [
    ...(deed.sealed ? flash("seal", character_id) : []),
    ...(target_id ? flash("blow", target_id, blow) : []),
    ...(result.amount ? flash("gain", character_id, `+${result.amount}`) : []),
  ];
}

function Flashes({ match }: { match: Match }) {
  const [flashes, setFlashes] = useState<Flash[]>([]);
  useWorldEvent(["match.action"], ({ data, seq }) => {
    const fresh = isShown(data) && data.match_id === match.id ? flashesOf(match, data, seq) : [];
    if (fresh.length) setFlashes((old) => [...old, ...fresh].slice(-FLASHES_KEPT));
  });
  return flashes.map(({ key, position, kind, text }) => (
    <g key={key} style={at(position)}>
      {kind === "seal" ? (
        <circle class="flash seal" cx="5" cy="4.5" r="5" />
      ) : (
        <text class={`flash ${kind}`} x="5" y={position.y ? 1 : 6}>
          {text}
        </text>
      )}
    </g>
  ));
}

export function Board({
  match,
  me,
  onTap,
}: {
  match: Match;
  me?: Fighter;
  onTap?: (cell: Position) => void;
}) {
  const { size, cells } = match.grid;
  const tap = ({ currentTarget, clientX, clientY }: MouseEvent) => {
    const box = (currentTarget as Element).getBoundingClientRect();
    const cell = (share: number) => Math.max(0, Math.min(size - 1, Math.floor(share * size)));
    onTap?.({ x: cell((clientX - box.left) / box.width), y: cell((clientY - box.top) / box.height) });
  };
  const whereabouts = match.players
    .filter(({ hp }) => hp)
    .map(({ name, position }) =>
      t("{name} in column {number}, row {number2}", {
        name,
        number: position.x + 1,
        number2: position.y + 1,
      }),
    );
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the controls beside it take the keys.
    <svg
      class={onTap ? "board playable" : "board"}
      viewBox={`0 0 ${size * 10} ${size * 10}`}
      role="img"
      aria-label={t("The grid: {list}", { list: whereabouts.join("; ") })}
      onClick={tap}
    >
      {cells.map((cell) => (
        <Ground cell={cell} />
      ))}
      {match.players
        .toSorted((a, b) => Math.sign(a.hp) - Math.sign(b.hp))
        .map((fighter) => (
          <Token key={fighter.character_id} match={match} fighter={fighter} me={me} />
        ))}
      <Flashes match={match} />
    </svg>
  );
}
