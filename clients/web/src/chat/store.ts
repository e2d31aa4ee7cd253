/** Chat messages, which the snapshot does not carry: read by the page, then kept current by events. */

import { type Signal, signal, untracked } from "@preact/signals";
import { api, withQuery } from "../api/http";
import type { Message } from "../api/types";
import { isShown } from "../api/types";
import type { World } from "../live/world";
import { stored } from "../stored";

const PAGE_SIZE = 50;

/** For each reader and chat, the time of the last message that was on their screen. */
const readUpTo = stored<Record<string, number>>("read", {});

/** For each reader and world, the key of the channel that was on show. */
const lastOpen = stored<Record<string, string>>("open-chat", {});

const timeOf = (message: Message) => Date.parse(message.created_at);

export class Thread {
  /** Oldest first. */
  readonly messages = signal<Message[]>([]);
  /** `undefined` until the first page has come; `null` when there is nothing older. */
  readonly olderCursor = signal<string | null | undefined>(undefined);
  readonly error = signal<unknown>(null);
  private started = false;
  private readonly readKey: string;

  constructor(
    private readonly chatId: string,
    private readonly userId: string,
  ) {
    this.readKey = `${userId} ${chatId}`;
  }

  get unread(): number {
    const since = readUpTo.value[this.readKey] ?? 0;
    const isNews = (message: Message) => !message.deleted_at && message.author_user_id !== this.userId;
    return this.messages.value.filter((message) => isNews(message) && timeOf(message) > since).length;
  }

  get isEmpty(): boolean {
    return this.olderCursor.value === null && !this.messages.value.length;
  }

  markRead(): void {
    const last = this.messages.peek().at(-1);
    if (last && this.unread) readUpTo.value = { ...readUpTo.peek(), [this.readKey]: timeOf(last) };
  }

  start(): void {
    if (!this.started) this.loadOlder();
    this.started = true;
  }

  async loadOlder(): Promise<void> {
    const query = { limit: PAGE_SIZE, cursor: this.olderCursor.peek() };
    try {
      const page = await api.get(withQuery(`/chats/${this.chatId}/messages`, query));
      // What events brought meanwhile is at least as new as the page's copy of it.
      const known = new Map(this.messages.peek().map((message) => [message.id, message]));
      const older = page.items.toReversed().map((message) => known.get(message.id) ?? message);
      for (const { id } of older) known.delete(id);
      this.messages.value = [...older, ...known.values()];
      this.olderCursor.value = page.next_cursor;
      this.error.value = null;
    } catch (error) {
      this.error.value = error;
    }
  }

  receive(message: Message, isNew: boolean): void {
    const messages = this.messages.peek();
    const at = messages.findLastIndex(({ id }) => id === message.id);
    if (at >= 0) this.messages.value = messages.with(at, message);
    else if (isNew) this.messages.value = [...messages, message];
  }
}

export class ChatStore {
  /** The key of the channel on show. */
  readonly current = signal("world");
  /** What is typed and not yet sent, by channel. */
  readonly drafts = signal<Record<string, string>>({});
  private readonly threads: Signal<Map<string, Thread>> = signal(new Map());

  constructor(private readonly world: World) {
    const key = `${world.userId} ${world.id}`;
    this.current.value = lastOpen.peek()[key] ?? "world";
    this.current.subscribe((channel) => {
      lastOpen.value = { ...lastOpen.peek(), [key]: channel };
    });
    const accessOf = () => [world.isGm, ...world.myCharacters.map(({ id }) => id)].join();
    let access = untracked(accessOf);
    world.listen(({ event, data }) => {
      // Read anew after a gap in the events, or when another character or role changes what may be read.
      if (event === "snapshot" || access !== accessOf()) this.threads.value = new Map();
      access = accessOf();
      if (
        event === "chat.message_posted" ||
        event === "chat.message_edited" ||
        event === "chat.message_deleted"
      ) {
        if (isShown(data)) this.thread(data.chat_id).receive(data, event === "chat.message_posted");
      }
    });
  }

  thread(chatId: string): Thread {
    const threads = this.threads.value;
    const thread = threads.get(chatId) ?? new Thread(chatId, this.world.userId);
    threads.set(chatId, thread);
    return thread;
  }
}

const stores = new WeakMap<World, ChatStore>();

export function chatOf(world: World): ChatStore {
  const store = stores.get(world) ?? new ChatStore(world);
  stores.set(world, store);
  return store;
}
