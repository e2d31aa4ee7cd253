import { MapPin, MapPinPlus, MessageCirclePlus, UserRoundX } from "lucide-preact";
import { useEffect } from "preact/hooks";
import type { Character } from "../api/types";
import { useWorld } from "../live/hooks";
import { byName } from "../live/world";
import { activeCharacter } from "../table/seat";
import { Avatar, attempt, Button, Empty, IconButton, openDialog, SearchList, Tabs } from "../ui";
import { type Channel, channelsOf, chatFor, openChannel, unreadIn, whisperTo } from "./channels";
import { Composer } from "./composer";
import { Messages } from "./messages";
import { chatOf } from "./store";
import "./chat.css";
import { t } from "../language";

/** So many channels are read at once, for their unread marks; the rest when they are opened. */
const CHANNELS_READ_AHEAD = 20;

export function ChatPanel() {
  const world = useWorld();
  const store = chatOf(world);
  const channels = channelsOf(world);
  const channel = channels.find(({ id }) => id === store.current.value) ?? channels[0];
  const threads = [channel, ...channels.slice(0, CHANNELS_READ_AHEAD)].map(
    (one) => one?.chat && store.thread(one.chat.id),
  );
  useEffect(() => {
    for (const thread of threads) thread?.start();
  });
  // Opened now and not with the first message, whose chat appearing would give away a secret roll.
  // If this fails, sending tries again and says why.
  useEffect(() => void (channel && chatFor(world, channel).catch(() => {})), [channel?.id]);
  if (!channel) return null;
  // A place that was left keeps its tab only if something was said there.
  const here = activeCharacter(world)?.current_place_id;
  const isSilent = ({ chat, placeId }: Channel) =>
    chat?.kind === "place" && placeId !== here && store.thread(chat.id).isEmpty;
  const tabs = channels
    .filter((one) => one === channel || !isSilent(one))
    .map((one) => ({ ...one, count: unreadIn(world, one) }));
  const choosePartner = () => void openDialog(t("Whisper to"), (close) => <Partners onChosen={close} />);
  const choosePlace = () => void openDialog(t("Speak to those in"), (close) => <Places onChosen={close} />);
  return (
    <section class="chat" aria-label={t("Chat")}>
      <div class="chat-head">
        <Tabs
          label={t("Channels")}
          tabs={tabs}
          current={channel.id}
          onChange={(id) => (store.current.value = id)}
        />
        <IconButton small icon={MessageCirclePlus} label={t("New whisper")} onClick={choosePartner} />
        {world.isGm && (
          <IconButton small icon={MapPinPlus} label={t("Speak in a place")} onClick={choosePlace} />
        )}
      </div>
      <Messages key={channel.id} channel={channel} thread={threads[0]} />
      <Thinking />
      <Composer channel={channel} />
    </section>
  );
}

/** The NPCs whose model is at work. It is always there, so that a screen reader hears it change. */
function Thinking() {
  const world = useWorld();
  const npcs = world.list("turns").flatMap(({ character_id }) => world.get("characters", character_id) ?? []);
  return (
    <div class="thinking" role="status" aria-label={t("Thinking")}>
      {npcs.map(({ id, name }) => (
        <p key={id} class="truncate">
          {t("{name} is thinking…", { name })}
        </p>
      ))}
    </div>
  );
}

function Partners({ onChosen }: { onChosen: () => void }) {
  const world = useWorld();
  const others = world.list("characters").filter(({ user_id }) => user_id !== world.userId);
  const whisper = (person?: Character) => {
    onChosen();
    // A GM whispers as the GM, unless they do so from a character's table.
    return whisperTo(world, person, world.isGm ? person : undefined);
  };
  const nobody = (
    <Empty icon={UserRoundX} title={t("Nobody is near")}>
      {t("You can whisper to those who are in the same place.")}
    </Empty>
  );
  return (
    <div class="stack">
      <SearchList
        label={t("Characters")}
        rows={others.toSorted(byName)}
        rowKey={({ id }) => id}
        text={({ name }) => name}
        empty={nobody}
      >
        {(person) => (
          <button
            type="button"
            class="list-row"
            onClick={(event) => attempt(whisper(person), event.currentTarget)}
          >
            <Avatar name={person.name} url={person.avatar_url} />
            <strong class="truncate">{person.name}</strong>
          </button>
        )}
      </SearchList>
      {!world.isGm && world.myCharacters.length > 0 && (
        <Button onClick={() => whisper()}>{t("Whisper to the GM")}</Button>
      )}
    </div>
  );
}

function Places({ onChosen }: { onChosen: () => void }) {
  const world = useWorld();
  const speakIn = (placeId: string) => {
    onChosen();
    return openChannel(world, { kind: "place", place_id: placeId });
  };
  return (
    <SearchList
      label={t("Places")}
      rows={world.list("places").toSorted(byName)}
      rowKey={({ id }) => id}
      text={({ name }) => name}
      empty={<Empty icon={MapPin} title={t("No places yet")} />}
    >
      {({ id, name, avatar_url }) => (
        <button type="button" class="list-row" onClick={(event) => attempt(speakIn(id), event.currentTarget)}>
          <Avatar name={name} url={avatar_url} icon={MapPin} />
          <strong class="truncate">{name}</strong>
        </button>
      )}
    </SearchList>
  );
}
