/** Events in plain words. One that has no entry here changes the screen without a line in the feed. */
import {
  CalendarDays,
  Coins,
  Footprints,
  Hand,
  History,
  Lock,
  LockOpen,
  type LucideIcon,
  Music,
  Package,
  PackageOpen,
  Snowflake,
  Sparkles,
  Store,
  UserPlus,
  UserRoundX,
} from "lucide-preact";
import type { EventData, Holder, Snapshot } from "../api/types";
import { gameDate, money, stackName } from "../format";
import type { World } from "../live/world";

export interface Scene {
  world: World;
  before: Snapshot;
  /** The name of something that was in sight before or after the event. */
  name: (list: "characters" | "items" | "places", id: string | null | undefined) => string | undefined;
}

type Telling = [icon: LucideIcon, tell: (data: EventData, scene: Scene) => string | false | undefined];

const who = ({ name }: Scene, id?: string | null) => name("characters", id) ?? "Someone";
const coins = ({ world }: Scene, amount: number) => money(amount, world.info.coins);

function transferred(data: EventData, scene: Scene): string | undefined {
  const { from, to } = data as Record<string, Holder | null>;
  if (!data.name) return;
  const thing = stackName(data.name, data.quantity);
  const owner = (holder?: Holder | null) => (holder?.type.startsWith("character_") ? holder.id : undefined);
  const [giver, taker] = [owner(from), owner(to)];
  const holderName = (holder: Holder) =>
    scene.name(holder.type === "item" ? "items" : "places", holder.id) ?? "the vault";
  if (giver && giver === taker)
    return to?.type === "character_outfit" ? `${who(scene, taker)} put on ${thing}.` : undefined;
  if (taker && !data.actor_id) return `${who(scene, taker)} received ${thing}.`;
  if (taker && data.actor_id !== taker)
    return `${who(scene, data.actor_id)} gave ${thing} to ${who(scene, taker)}.`;
  if (taker)
    return `${who(scene, taker)} took ${thing}${from?.type === "item" ? ` from ${holderName(from)}` : ""}.`;
  if (!to)
    return data.actor_id ? `${who(scene, data.actor_id)} put ${thing} out of sight.` : `${thing} is gone.`;
  if (!data.actor_id) return `${thing} is now in ${holderName(to)}.`;
  if (to.type === "place") return `${who(scene, data.actor_id)} put down ${thing}.`;
  return `${who(scene, data.actor_id)} put ${thing} in ${holderName(to)}.`;
}

function moved({ name, to_place_id }: EventData, scene: Scene): string {
  const place = scene.name("places", to_place_id);
  return place ? `${name ?? "Someone"} went to ${place}.` : `${name ?? "Someone"} left.`;
}

const lid = (verb: string) => (data: EventData, scene: Scene) =>
  `${who(scene, data.actor_id)} ${verb} ${scene.name("items", data.item_id) ?? "something"}.`;

export const tellings: Record<string, Telling> = {
  "item.transferred": [Hand, transferred],
  "item.created": [Sparkles, ({ name }) => name && `${name} appeared.`],
  "item.deleted": [Sparkles, ({ name }) => name && `${name} is gone.`],
  "item.opened": [PackageOpen, lid("opened")],
  "item.closed": [Package, lid("closed")],
  "character.created": [Footprints, ({ name }) => name && `${name} entered the story.`],
  "character.moved": [Footprints, moved],
  "member.joined": [UserPlus, ({ name }) => `${name} joined the table.`],
  "member.removed": [UserRoundX, ({ name }) => `${name} left the table.`],
  "world.date_advanced": [
    CalendarDays,
    (_, { world }) => `It is now ${gameDate(world.info.current_date ?? "")}.`,
  ],
  "world.locked": [Lock, () => "The GM paused play."],
  "world.unlocked": [
    LockOpen,
    (_, { world }) => (world.info.locks.length ? "The GM lifted a pause." : "Play goes on."),
  ],
  "world.freeze": [Snowflake, (data, scene) => freezeInWords(data, scene.name)],
  "world.rolled_back": [History, ({ reason }) => `The GM turned back time${reason ? `: ${reason}` : "."}`],
  "sound.played": [Music, () => "A sound played."],
  "payment.made": [
    Coins,
    (data, scene) =>
      `${who(scene, data.from_character_id)} paid ${coins(scene, data.amount)} to ${who(scene, data.to_character_id)}.`,
  ],
  "trade.completed": [Store, () => "A trade was made."],
};

export function freezeInWords({ cause, character_id, item_id }: EventData, name: Scene["name"]): string {
  const [person, thing] = [name("characters", character_id) ?? "Someone", name("items", item_id)];
  if (!cause) return "Play has stopped elsewhere.";
  if (cause === "forced") return `${person} is trying to force ${thing ?? "a lock"}.`;
  return `${person} sprang a trap${thing ? ` by opening ${thing}` : ""}!`;
}
