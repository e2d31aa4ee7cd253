import { Globe, type LucideIcon, MapPin, VenetianMask } from "lucide-preact";
import { api } from "../api/http";
import type { Body, Character, Chat } from "../api/types";
import { t } from "../language";
import type { World } from "../live/world";
import { navigate, pageUrl } from "../router";
import { activeCharacter } from "../table/seat";
import { chatOf } from "./store";

/** Somewhere to talk. A place has no chat until someone first looks at its channel. */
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
  const ofPlace = (placeId: string | null, chat?: Chat): Channel => {
    const label = world.get("places", placeId)?.name ?? t("Elsewhere");
    const audience = t("Heard by those in {label}, and the GM.", { label });
    return { id: placeId ?? chat?.id ?? "", kind: "place", label, icon: MapPin, audience, placeId, chat };
  };
  const ofWhisper = (chat: Chat): Channel => {
    const names = [...chat.participant_names, ...chat.former_participant_names];
    const others = names.filter(
      (_, at) => world.get("characters", chat.participants[at])?.user_id !== world.userId,
    );
    const audience = t("Heard only by {list} and the GM.", { list: names.join(", ") });
    return {
      id: chat.id,
      kind: "dm",
      label: others.join(" & ") || t("GM"),
      icon: VenetianMask,
      audience,
      chat,
    };
  };
  const ofKind = (wanted: Chat["kind"]) =>
    chats.filter(({ kind }) => kind === wanted).sort((a, b) => a.created_at.localeCompare(b.created_at));
  const localChat = ofKind("place").find(({ place_id }) => here && place_id === here);
  const elsewhere = ofKind("place").filter((chat) => chat !== localChat);
  const audience = t("Heard by everyone at the table.");
  return [
    { id: "world", kind: "world", label: t("Everyone"), icon: Globe, audience, chat: ofKind("world")[0] },
    ...(here ? [ofPlace(here, localChat)] : []),
    ...ofKind("dm").map(ofWhisper),
    ...elsewhere.map((chat) => ofPlace(chat.place_id, chat)),
  ];
}

export const unreadIn = (world: World, { chat }: Channel) =>
  chat ? chatOf(world).thread(chat.id).unread : 0;

export const unreadCount = (world: World) =>
  channelsOf(world).reduce((sum, channel) => sum + unreadIn(world, channel), 0);

/** The character who speaks in a channel; none means the member themselves. */
export function speakerIn(world: World, { kind, placeId, chat }: Channel): Character | undefined {
  const fits = ({ id, current_place_id }: Character) =>
    kind === "world" || (kind === "place" ? current_place_id === placeId : chat?.participants.includes(id));
  return [activeCharacter(world), ...world.myCharacters].find((character) => character && fits(character));
}

export async function chatFor(world: World, { chat, kind, placeId }: Channel): Promise<Chat> {
  return chat ?? api.post(`${world.path}/chats`, { kind, place_id: placeId });
}

export async function say(world: World, channel: Channel, content: string, actorId?: string): Promise<void> {
  const chat = await chatFor(world, channel);
  const { chat_id } = await api.post(`/chats/${chat.id}/messages`, { content, actor_id: actorId });
  if (chat_id === chat.id) return;
  // "/w" has sent it to a whisper, which is where the answer will come.
  while (!world.get("chats", chat_id)) await world.nextEvent();
  const { current, drafts } = chatOf(world);
  if (current.value === channel.id && !drafts.value[channel.id]) current.value = chat_id;
}

/** Opens the whisper with a character, or with the GM alone. */
export function whisperTo(world: World, person?: Character, from = activeCharacter(world)): Promise<void> {
  const participants = [...new Set([from?.id, person?.id])].filter((id) => id !== undefined);
  return openChannel(world, { kind: "dm", participants });
}

export async function openChannel(
  world: World,
  wanted: Body<"POST /worlds/{world_id}/chats">,
): Promise<void> {
  const chat = await api.post(`${world.path}/chats`, wanted);
  // Until the stream brings the chat, what is typed would go to whichever channel is on show.
  while (!world.get("chats", chat.id)) await world.nextEvent();
  chatOf(world).current.value = chat.place_id ?? chat.id;
  const composer = document.querySelector<HTMLElement>(".composer textarea");
  if (composer?.checkVisibility()) composer.focus();
  else navigate(pageUrl(world.id, "chat"));
}
