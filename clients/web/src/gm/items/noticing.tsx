/** Shows the GM who notices a hidden thing. */
import { Eye, EyeOff } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Holder, HolderNoticers, Item } from "../../api/types";
import { allOf, plural, rich, t } from "../../language";
import { useWorld } from "../../live/hooks";
import { notices, PLAIN_SIGHT, useNoticers } from "../../live/noticers";
import { byName, type World } from "../../live/world";
import { Badge, NumberField } from "../../ui";

const MOST_NAMED = 12;

const charactersAt = (world: World, there: HolderNoticers | undefined) =>
  (there?.characters ?? []).flatMap((noticer) => {
    const character = world.get("characters", noticer.character_id);
    return character ? [{ ...character, ...noticer }] : [];
  });

/** A line about who notices a hidden item where it lies. */
export function noticedInWords(world: World, item: Item, there?: HolderNoticers): string | undefined {
  const near = charactersAt(world, there);
  if (item.visibility === PLAIN_SIGHT || item.holder.character_id || !near.length) return undefined;
  const keen = near.filter((one) => notices(one, item.visibility));
  if (!keen.length) return t("Nobody here notices it");
  const names = allOf(keen.toSorted(byName).map(({ name }) => name));
  return there?.shut_in
    ? plural(keen.length, "{names} will notice it, once open", "{names} will notice it, once open", { names })
    : t("Noticed by {names}", { names });
}

/** A slider that shows, as it moves, who would notice: those near the holder, and every PC. */
export function VisibilityField({ initial, holder }: { initial: number; holder: Holder }) {
  const world = useWorld();
  const [visibility, setVisibility] = useState(initial);
  const noticersAt = useNoticers([holder], { everyPc: true });
  const people = charactersAt(world, noticersAt(holder));
  const meaning =
    visibility === PLAIN_SIGHT
      ? t("In plain sight. Slide left to hide it.")
      : visibility === 0
        ? t("Nobody can notice it until you reveal it.")
        : t("Hidden, except from those whose vision is under {visibility}.", { visibility });
  return (
    <div class="field">
      <NumberField
        name="visibility"
        label={t("Visibility")}
        slider
        min={0}
        max={PLAIN_SIGHT}
        initial={initial}
        onChange={setVisibility}
        hint={t("{visibility} of {plain_sight}. {meaning}", {
          visibility,
          plain_sight: PLAIN_SIGHT,
          meaning,
        })}
      />
      {visibility < PLAIN_SIGHT && people.length > 0 && (
        <ul class="row wrap noticers" aria-label={t("Who would notice")}>
          {people
            .toSorted((a, b) => Number(a.type === "NPC") - Number(b.type === "NPC") || byName(a, b))
            .slice(0, MOST_NAMED)
            .map((one) => {
              const isKeen = notices(one, visibility);
              const name = <span class="truncate">{one.name}</span>;
              return (
                <li key={one.id}>
                  <Badge tone={isKeen ? "good" : "neutral"} icon={isKeen ? Eye : EyeOff}>
                    {isKeen
                      ? rich("{name} would notice it", { name })
                      : rich("{name} would miss it", { name })}
                  </Badge>
                </li>
              );
            })}
        </ul>
      )}
    </div>
  );
}
