/** Taking all is one command with an event for each thing. The feed gives it one line. */
import { isShown, type WorldEvent } from "../api/types";
import { money, stackName } from "../format";
import { t } from "../language";
import type { Scene } from "./sentences";
import type { Line } from "./store";

export interface Haul {
  takerId: string;
  taker: string;
  thing: string;
}

export function haulOf(event: WorldEvent, { world, name }: Scene): Haul | undefined {
  const by = (takerId: string | null, thing: string) =>
    takerId ? { takerId, taker: name("characters", takerId) ?? t("Someone"), thing } : undefined;
  if (event.event === "money.collected" && isShown(event.data))
    return by(event.data.actor_id, money(event.data.amount, world.info.coins));
  if (event.event !== "item.transferred" || !isShown(event.data)) return;
  const { name: thing, quantity, to, actor_id } = event.data;
  return thing && to?.type === "character_bag" && to.id === actor_id
    ? by(actor_id, stackName(thing, quantity ?? 1))
    : undefined;
}

/** The events of one command share their time. */
export function withHaulsJoined(lines: Line[]): Line[] {
  const runs: [Line, ...Line[]][] = [];
  for (const line of lines) {
    const run = runs.at(-1);
    if (line.haul && run?.[0].haul?.takerId === line.haul.takerId && run[0].at === line.at) run.push(line);
    else runs.push([line]);
  }
  return runs.map((run) => {
    const [first] = run;
    if (run.length === 1) return first;
    return {
      ...first,
      text: t("{taker} took {list}.", {
        taker: first.haul?.taker,
        list: run.map(({ haul }) => haul?.thing).join(", "),
      }),
    };
  });
}
