import { signal } from "@preact/signals";
import { Ellipsis, EyeOff, MessagesSquare, Pencil, Trash2 } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { api } from "../api/http";
import type { Message, Roll } from "../api/types";
import { clock, dateAndTime } from "../format";
import { t } from "../language";
import { useWorld } from "../live/hooks";
import {
  Avatar,
  Badge,
  Button,
  Empty,
  Failure,
  Form,
  IconButton,
  Loading,
  openDialog,
  openMenu,
  TextArea,
} from "../ui";
import { useTail } from "../ui/use-tail";
import type { Channel } from "./channels";
import type { Thread } from "./store";

const SAME_BREATH_MS = 5 * 60_000;
const MOST_DICE_SHOWN = 30;
const EMOTE = /^\s*\/me\s+(?=\S)/i;

const tabIsHidden = signal(document.hidden);
document.addEventListener("visibilitychange", () => {
  tabIsHidden.value = document.hidden;
});

export function Messages({ channel, thread }: { channel: Channel; thread?: Thread }) {
  const { atEnd, props } = useTail();
  const messages = thread?.messages.value ?? [];
  const cursor = thread ? thread.olderCursor.value : null;
  const error = thread?.error.value;
  const isSeen = atEnd && !tabIsHidden.value;
  useEffect(() => {
    if (isSeen) thread?.markRead();
  });
  const showEarlier = () => {
    // At the very top a browser does not hold the reader's place as lines arrive above it.
    props.ref.current?.scrollBy(0, 1);
    return thread?.loadOlder();
  };
  return (
    <div class="messages" role="log" aria-label={t("Messages")} {...props}>
      {error ? <Failure error={error} retry={() => thread?.loadOlder()} /> : null}
      {cursor && !error && (
        <Button small onClick={showEarlier}>
          {t("Earlier messages")}
        </Button>
      )}
      {!messages.length &&
        !error &&
        (cursor === undefined ? (
          <Loading />
        ) : (
          <Empty icon={MessagesSquare} title={t("Nothing said yet")}>
            {channel.audience}
          </Empty>
        ))}
      {messages.map((message, at) => (
        <Line key={message.id} message={message} previous={messages[at - 1]} />
      ))}
    </div>
  );
}

function Line({ message, previous }: { message: Message; previous?: Message }) {
  const world = useWorld();
  const { author_name: author, author_user_id: userId, created_at: time, content, roll } = message;
  const continues =
    previous?.author_name === author &&
    previous.author_user_id === userId &&
    previous.from_gm === message.from_gm &&
    Date.parse(time) - Date.parse(previous.created_at) < SAME_BREATH_MS;
  const mayChange = !message.deleted_at && (world.isGm || userId === world.userId);
  // Messages from release 1.0.0 have no mark of their own.
  const isFromGm = message.from_gm || (!message.actor_id && world.member(userId)?.role === "gm");
  const isToday = new Date(time).toDateString() === new Date().toDateString();
  return (
    <div class={continues ? "message continues" : "message"}>
      {!continues && (
        <div class="message-head">
          <Avatar name={author} url={world.get("characters", message.actor_id)?.avatar_url} size="small" />
          <strong class="truncate">{author}</strong>
          {isFromGm && <Badge tone="accent">{t("GM")}</Badge>}
          <time dateTime={time}>{isToday ? clock(time) : dateAndTime(time)}</time>
        </div>
      )}
      <div class="message-body">
        {message.deleted_at ? (
          <p class="muted">
            <em>{t("Deleted.")}</em> {content && <s>{content}</s>}
          </p>
        ) : (
          <>
            {roll && <Dice roll={roll} secret={message.gm_only} />}
            {(!roll || message.edited_at) && (
              <p class="prose">
                {content && EMOTE.test(content) ? (
                  <em>{`${author} ${content.replace(EMOTE, "")}`}</em>
                ) : (
                  content
                )}
                {message.edited_at && (
                  <small> {message.edited_by_gm ? t("(edited by the GM)") : t("(edited)")}</small>
                )}
              </p>
            )}
          </>
        )}
      </div>
      {mayChange && (
        <IconButton
          small
          icon={Ellipsis}
          label={t("Message options")}
          onClick={(button) => openOptions(button, message)}
        />
      )}
    </div>
  );
}

function openOptions(button: HTMLElement, { id, chat_id, content, roll }: Message) {
  const path = `/chats/${chat_id}/messages/${id}` as const;
  const edit = () =>
    openDialog(t("Edit message"), () => (
      <Form submit={t("Save")} onSubmit={(values: { content: string }) => api.patch(path, values)}>
        <TextArea name="content" label={t("Text")} required initial={content} />
      </Form>
    ));
  openMenu(button, t("Message"), [
    !roll && { label: t("Edit"), icon: Pencil, run: edit },
    { label: t("Delete"), icon: Trash2, danger: true, run: () => api.delete(path) },
  ]);
}

function Dice({ roll, secret }: { roll: Roll; secret?: boolean }) {
  const unshown = roll.dice.length - MOST_DICE_SHOWN;
  return (
    <div class="roll">
      <strong class="roll-total">
        <span class="visually-hidden">{t("Rolled")} </span>
        {roll.total}
      </strong>
      <div class="grow">
        <p>
          {roll.label && <strong>{roll.label} </strong>}
          <small>{roll.expression}</small>
        </p>
        <p class="roll-dice">
          {roll.dice
            .slice(0, MOST_DICE_SHOWN)
            .map((face, at) => (roll.dropped?.includes(at) ? <s>{face}</s> : <span>{face}</span>))}
          {unshown > 0 && <small>{t("and {unshown} more", { unshown })}</small>}
          {secret && (
            <Badge tone="secret" icon={EyeOff}>
              {t("Secret")}
            </Badge>
          )}
        </p>
      </div>
    </div>
  );
}
