import { ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Gem, Shield, Stamp, Sword } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { plural, t } from "../language";
import { useWorld } from "../live/hooks";
import { Button } from "../ui";
import { attackWeakest, collect, defend, go, type Intent } from "./tactics";
import type { Fighter, Match } from "./types";
import type { ActionQueue } from "./use-actions";

// By the key's place on the keyboard, so that the cluster keeps its shape in every layout.
const MOVES = [
  { direction: "north", label: t("Move north"), icon: ArrowUp, codes: ["ArrowUp", "KeyW"] },
  { direction: "west", label: t("Move west"), icon: ArrowLeft, codes: ["ArrowLeft", "KeyA"] },
  { direction: "south", label: t("Move south"), icon: ArrowDown, codes: ["ArrowDown", "KeyS"] },
  { direction: "east", label: t("Move east"), icon: ArrowRight, codes: ["ArrowRight", "KeyD"] },
] as const;
const DEEDS = [
  { label: t("Attack"), icon: Sword, digit: 1, intent: attackWeakest },
  { label: t("Defend"), icon: Shield, digit: 2, intent: defend },
  { label: t("Collect"), icon: Gem, digit: 3, intent: collect },
];
const SEAL_DIGIT = 4;

function intentOf(code: string): Intent | undefined {
  const move = MOVES.find(({ codes }) => codes.some((each) => each === code));
  return move ? go(move.direction) : DEEDS.find(({ digit }) => code === `Digit${digit}`)?.intent;
}

function useKeys(queue: ActionQueue | undefined): void {
  const latest = useRef(queue);
  latest.current = queue;
  useEffect(() => {
    const press = (event: KeyboardEvent) => {
      const queue = latest.current;
      const busyElsewhere = (event.target as Element).closest("input, textarea, select, dialog, [role=menu]");
      if (!queue || busyElsewhere || event.ctrlKey || event.metaKey || event.altKey) return;
      const intent = intentOf(event.code);
      if (intent) queue.send(intent);
      else if (event.code === `Digit${SEAL_DIGIT}`) queue.setSealing(!queue.sealing);
      else return;
      event.preventDefault();
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, []);
}

export function Controls({ match, me, queue }: { match: Match; me: Fighter; queue: ActionQueue }) {
  const world = useWorld();
  const stamps = world.get("sheets", world.get("characters", me.character_id)?.sheet_id)?.stamps ?? 0;
  useKeys(match.paused ? undefined : queue);
  return (
    <fieldset class="controls" aria-label={t("Actions")} disabled={match.paused}>
      <div class="pad">
        {MOVES.map(({ direction, label, icon }) => (
          <Button icon={icon} label={label} onClick={() => void queue.send(go(direction))} />
        ))}
      </div>
      <div class="deeds">
        {DEEDS.map(({ label, icon, digit, intent }) => (
          <Button
            icon={icon}
            label={label}
            kind={intent !== defend && intent(match, me) ? "primary" : "plain"}
            onClick={() => void queue.send(intent)}
          >
            {label} <kbd>{digit}</kbd>
          </Button>
        ))}
        <Button
          icon={Stamp}
          label={t("Seal the next action ({things})", {
            things: plural(stamps, "{count} stamp", "{count} stamps"),
          })}
          pressed={queue.sealing}
          disabled={!stamps}
          onClick={() => queue.setSealing(!queue.sealing)}
        >
          {t("Seal ×{stamps}", { stamps })} <kbd>{SEAL_DIGIT}</kbd>
        </Button>
      </div>
      {queue.refusal && (
        <p class="form-error" role="alert">
          {queue.refusal}
        </p>
      )}
    </fieldset>
  );
}
