import { Globe, type LucideIcon, MapPin, VenetianMask } from "lucide-preact";
import { api } from "../api/http";
import type { Character, Chat } from "../api/types";
import type { World } from "../live/world";
import { navigate, pageUrl } from "../router";
import { activeCharacter } from "../table/seat";
import { chatOf } from "./store";

/** Somewhere to talk. The world's and a place's chat are made when the first thing is said there. */
export interface Channel {
  id: string;
  kind: Chat["kind"];
  label: string;
  icon: LucideIcon;
  /** Who hears it, in words. */
  audience: string;
  placeId?: string | null;
  chat?: Chat;
}

export function channelsOf(world: World): Channel[] {
  const chats = world.list("chats");
  const here = activeCharacter(world)?.current_place_id;
  const spokenIn = chats.filter(({ kind }) => kind === "place").map(({ place_id }) => place_id);
  const placeIds = [...new Set([here, ...spokenIn])].filter((id) => world.get("places", id));
  const ofPlace = (placeId?: string | null): Channel => {
    const label = world.get("places", placeId)?.name ?? "";
    const chat = chats.find((chat) => chat.kind === "place" && chat.place_id === placeId);
    return {
      id: `place ${placeId}`,
      kind: "place",
      label,
      icon: MapPin,
      audience: `Heard by those in ${label}, and the GM.`,
      placeId,
      chat,
    };
  };
  const ofWhisper = (chat: Chat): Channel => {
    const ids = chat.participants ?? [];
    const nameOf = (id: string) =>
      world.get("characters", id)?.name ?? chat.participant_names?.[ids.indexOf(id)] ?? "Someone";
    const others = ids.filter((id) => world.get("characters", id)?.user_id !== world.userId);
    const audience = `Heard only by ${ids.map(nameOf).join(", ")} and the GM.`;
    return {
      id: chat.id,
      kind: "dm",
      label: others.map(nameOf).join(" & ") || "GM",
      icon: VenetianMask,
      audience,
      chat,
    };
  };
  const chat = chats.find(({ kind }) => kind === "world");
  return [
    {
      id: "world",
      kind: "world",
      label: "Everyone",
      icon: Globe,
      audience: "Heard by everyone at the table.",
      chat,
    },
    ...placeIds.slice(0, 1).map(ofPlace),
    ...chats.filter(({ kind }) => kind === "dm").map(ofWhisper),
    ...placeIds.slice(1).map(ofPlace),
  ];
}

export const unreadIn = (world: World, { chat }: Channel) =>
  chat ? chatOf(world).thread(chat.id).unread : 0;

export const unreadCount = (world: World) =>
  channelsOf(world).reduce((sum, channel) => sum + unreadIn(world, channel), 0);

/** The character who speaks in a channel; none means the member themselves. */
export function speakerIn(world: World, { kind, placeId, chat }: Channel): Character | undefined {
  const fits = ({ id, current_place_id }: Character) =>
    kind === "world" || (kind === "place" ? current_place_id === placeId : chat?.participants?.includes(id));
  return [activeCharacter(world), ...world.myCharacters].find((character) => character && fits(character));
}

export async function say(world: World, channel: Channel, content: string, actorId?: string): Promise<void> {
  const wanted = { kind: channel.kind, place_id: channel.placeId };
  const chat = channel.chat ?? (await api.post<Chat>(`${world.path}/chats`, wanted));
  await api.post(`/chats/${chat.id}/messages`, { content, actor_id: actorId });
}

/** Opens the whisper with a character, or with the GM alone. */
export async function whisperTo(
  world: World,
  person?: Character,
  from = activeCharacter(world),
): Promise<void> {
  const participants = [...new Set([from?.id, person?.id])].filter((id) => id);
  const chat = await api.post<Chat>(`${world.path}/chats`, { kind: "dm", participants });
  chatOf(world).current.value = chat.id;
  const composer = document.querySelector<HTMLElement>(".composer textarea");
  if (composer?.checkVisibility()) composer.focus();
  else navigate(pageUrl(world.id, "chat"));
}
