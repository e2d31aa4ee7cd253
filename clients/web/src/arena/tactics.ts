/** Works out which action a key or a tap means. The server still decides whether it is allowed. */
import type { Action, Direction, Fighter, Match, Position } from "./types";

const STEPS: Record<Direction, [east: number, south: number]> = {
  north: [0, -1],
  south: [0, 1],
  east: [1, 0],
  west: [-1, 0],
};
const DIRECTIONS = Object.keys(STEPS) as Direction[];

export const sameCell = (a: Position, b: Position) => a.x === b.x && a.y === b.y;

const step = ({ x, y }: Position, direction: Direction) => ({
  x: x + STEPS[direction][0],
  y: y + STEPS[direction][1],
});

const cellAt = ({ grid }: Match, { x, y }: Position) =>
  x >= 0 && x < grid.size ? grid.cells[y * grid.size + x] : undefined;

export const standingAt = (match: Match, cell: Position) =>
  match.players.find(({ hp, position }) => hp > 0 && sameCell(position, cell));

export const inReach = ({ position: a }: Fighter, { position: b, hp }: Fighter) =>
  hp > 0 && Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y)) === 1;

function isFree(match: Match, position: Position): boolean {
  const cell = cellAt(match, position);
  return !!cell && cell.type !== "wall" && !standingAt(match, position);
}

const strike = ({ character_id }: Fighter): Action => ({
  type: "attack",
  payload: { target_id: character_id },
});

/** Chooses an action from the match as it is when the action can be sent. */
export type Intent = (match: Match, me: Fighter) => Action | undefined;

/** Walking into someone attacks them. */
export const go =
  (direction: Direction): Intent =>
  (match, me) => {
    const ahead = step(me.position, direction);
    const foe = standingAt(match, ahead);
    if (foe) return strike(foe);
    return isFree(match, ahead) ? { type: "move", payload: { direction } } : undefined;
  };

export const attackWeakest: Intent = (match, me) => {
  const [weakest] = match.players.filter((other) => inReach(me, other)).sort((a, b) => a.hp - b.hp);
  return weakest && strike(weakest);
};

export const defend: Intent = () => ({ type: "defend" });

export const collect: Intent = (match, me) => {
  const cell = cellAt(match, me.position);
  return cell?.type === "resource" && !cell.depleted ? { type: "collect" } : undefined;
};

/** The next step toward a cell. On arriving it collects, or strikes whoever stands there. */
export const headFor =
  (goal: Position): Intent =>
  (match, me) => {
    if (sameCell(goal, me.position)) return collect(match, me);
    const foe = standingAt(match, goal);
    if (foe && inReach(me, foe)) return strike(foe);
    const reached = [goal];
    for (const cell of cellAt(match, goal)?.type === "wall" ? [] : reached) {
      const direction = DIRECTIONS.find((each) => sameCell(step(me.position, each), cell));
      if (direction) return go(direction)(match, me);
      for (const beside of DIRECTIONS.map((each) => step(cell, each)))
        if (isFree(match, beside) && !reached.some((other) => sameCell(other, beside))) reached.push(beside);
    }
  };
