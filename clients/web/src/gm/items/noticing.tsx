/** Who notices a hidden thing: those whose vision is below its visibility. */
import { Eye, EyeOff } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Character, Holder, Item } from "../../api/types";
import { useWorld } from "../../live/hooks";
import { byName, type World } from "../../live/world";
import { Badge, NumberField } from "../../ui";
import { nesting } from "./holders";

export const PLAIN_SIGHT = 10;
const MOST_NAMED = 12;

const visionOf = (world: World, { sheet_id }: Character) => world.get("sheets", sheet_id)?.vision ?? 0;

/** Who is near a holder, and how faint the containers around it make what is there. */
function surroundings(world: World, holder: Holder) {
  const containers = nesting(world, holder.type === "item" ? world.get("items", holder.id) : undefined);
  const root = containers.at(-1)?.holder ?? holder;
  const carrier = world.get("characters", root.id);
  // A character always knows what it carries, though not what is inside that.
  const toNotice = carrier ? containers.slice(0, -1) : containers;
  return {
    near: carrier ? [carrier] : root.type === "place" ? world.charactersIn(root.id ?? "") : [],
    faintest: Math.min(PLAIN_SIGHT, ...toNotice.map(({ visibility }) => visibility)),
    isShutIn: containers.some(({ container }) => !container?.is_open),
    isCarried: !!carrier && !containers.length,
  };
}

/** A line about who notices a hidden item where it lies. */
export function noticedInWords(world: World, item: Item): string | undefined {
  const { near, faintest, isShutIn, isCarried } = surroundings(world, item.holder);
  if (item.visibility === PLAIN_SIGHT || isCarried || !near.length) return undefined;
  const keen = near.filter((one) => Math.min(faintest, item.visibility) > visionOf(world, one));
  if (!keen.length) return "Nobody here notices it";
  const names = new Intl.ListFormat("en").format(keen.toSorted(byName).map(({ name }) => name));
  return isShutIn ? `${names} will notice it, once open` : `Noticed by ${names}`;
}

/** A slider that shows, as it moves, who would notice: those near the holder, and every PC. */
export function VisibilityField({ initial, holder }: { initial: number; holder: Holder }) {
  const world = useWorld();
  const [visibility, setVisibility] = useState(initial);
  const { near, faintest, isCarried } = surroundings(world, holder);
  const people = world.list("characters").filter((one) => one.type === "PC" || near.includes(one));
  const notices = (one: Character) =>
    (isCarried && near.includes(one)) || Math.min(faintest, visibility) > visionOf(world, one);
  const meaning =
    visibility === PLAIN_SIGHT
      ? "In plain sight. Slide left to hide it."
      : visibility === 0
        ? "Nobody can notice it until you reveal it."
        : `Hidden, except from those whose vision is under ${visibility}.`;
  return (
    <div class="field">
      <NumberField
        name="visibility"
        label="Visibility"
        slider
        min={0}
        max={PLAIN_SIGHT}
        initial={initial}
        onChange={setVisibility}
        hint={`${visibility} of ${PLAIN_SIGHT}. ${meaning}`}
      />
      {visibility < PLAIN_SIGHT && people.length > 0 && (
        <ul class="row wrap noticers" aria-label="Who would notice">
          {people
            .toSorted((a, b) => Number(a.type === "NPC") - Number(b.type === "NPC") || byName(a, b))
            .slice(0, MOST_NAMED)
            .map((one) => (
              <li key={one.id}>
                <Badge tone={notices(one) ? "good" : "neutral"} icon={notices(one) ? Eye : EyeOff}>
                  <span class="truncate">{one.name}</span> would {notices(one) ? "notice" : "miss"} it
                </Badge>
              </li>
            ))}
        </ul>
      )}
    </div>
  );
}
