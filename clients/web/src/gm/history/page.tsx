/** All that happened, newest first, in sentences. */
import { Bot, Eraser, History, Undo2, X } from "lucide-preact";
import { Fragment } from "preact";
import { useState } from "preact/hooks";
import { withQuery } from "../../api/http";
import { useList } from "../../api/use-resource";
import { clock, matchesSearch } from "../../format";
import { locale, t } from "../../language";
import { useLive, useWorld } from "../../live/hooks";
import { Link } from "../../router";
import { Badge, Button, Loaded, Panel, SearchBox } from "../../ui";
import type { NameOf } from "../items/holders";
import { gmUrl, type SectionProps } from "../parts/layout";
import { ChangeList, differences } from "./changes";
import { type Entry, nameNow, namesIn } from "./names";
import { openRollback } from "./rollback";
import { sentenceOf } from "./sentences";
import { type HistoryPath, isOfTheGame, undoneAmong, useLatestUndos, useTimeline } from "./timeline";
import { openUndo } from "./undo";

/** Chat has its own filter, and the line of a trade tells what became of its listing. */
const UNTOLD = /^chat\.|^match\.action$|^listing\.(held|sold|reopened)$/;
const KINDS = {
  "": t("The game"),
  item: t("Items"),
  character: t("Characters"),
  sheet: t("Sheets and money"),
  place: t("Places"),
  item_definition: t("Catalogue"),
  member: t("Players"),
  message: t("Chat"),
};

export function HistoryPage({ chosenId }: SectionProps) {
  const world = useWorld();
  const [search, setSearch] = useState("");
  const [kind, setKind] = useState("");
  const [actorId, setActorId] = useState("");
  const agents = useLive(useList(`${world.path}/agents`), ["agent.*"]).data ?? [];
  const actors = [
    ...world.list("members").map(({ user_id, display_name }) => ({ id: user_id, name: display_name })),
    ...agents,
  ];
  const [lastDay, setLastDay] = useState("");
  const end = new Date(`${lastDay}T23:59:59.999`);
  const path = withQuery(`${world.path}/history`, {
    entity_id: chosenId,
    actor_id: actorId,
    entity_type: chosenId ? null : kind,
    to: Number.isNaN(end.getTime()) ? null : end.toISOString(),
  });
  return (
    <Panel title={t("History")} icon={History} class="history">
      <p class="muted">
        {t(
          "Choose a line to see what it changed. You can undo that line alone, or take the whole game back to it.",
        )}
      </p>
      <div class="filters">
        <SearchBox label={t("Search these lines")} value={search} onChange={setSearch} />
        {chosenId ? (
          <Link href={gmUrl(world, "history")} class="button" title={t("Show everything")}>
            <span class="truncate">
              {t("Only {name}", { name: nameNow(world, chosenId) ?? t("one thing") })}
            </span>
            <X />
          </Link>
        ) : (
          <select aria-label={t("Show")} value={kind} onInput={(event) => setKind(event.currentTarget.value)}>
            {Object.entries(KINDS).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        )}
        <select
          aria-label={t("Done by")}
          value={actorId}
          onInput={(event) => setActorId(event.currentTarget.value)}
        >
          <option value="">{t("By anyone")}</option>
          {actors.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
        <label class="row">
          <small>{t("Until")}</small>
          <input
            type="date"
            max="9999-12-31"
            value={lastDay}
            onInput={(event) => setLastDay(event.currentTarget.value)}
          />
        </label>
      </div>
      <Timeline key={path} path={path} search={search} withChat={kind === "message"} />
    </Panel>
  );
}

const dayOf = (entry?: Entry) =>
  entry && new Date(entry.at).toLocaleDateString(locale, { dateStyle: "full" });

function Timeline({ path, search, withChat }: { path: HistoryPath; search: string; withChat: boolean }) {
  const world = useWorld();
  const [timeline, readEarlier] = useTimeline(path);
  const unfiltered = `${world.path}/history` as const;
  const undos = useLatestUndos(path.includes("=") ? unfiltered : null);
  return (
    <Loaded resource={timeline}>
      {({ items: entries, next_cursor }) => {
        const anyName = namesIn(
          world,
          entries.flatMap(({ changes }) => changes),
        );
        const undone = undoneAmong(entries, undos);
        const lines = entries
          .filter(({ event }) => withChat || !UNTOLD.test(event))
          .map((entry) => {
            const name = namesIn(world, entry.changes, anyName);
            return { entry, name, sentence: sentenceOf(world, entry, name) };
          })
          .filter(({ entry, sentence }) => matchesSearch(`${sentence} ${entry.actor.name}`, search));
        return (
          <>
            <ol class="timeline" aria-label={t("Timeline")}>
              {lines.map((line, at) => (
                <Fragment key={line.entry.seq}>
                  {dayOf(line.entry) !== dayOf(lines[at - 1]?.entry) && (
                    <li class="eyebrow">{dayOf(line.entry)}</li>
                  )}
                  <Line {...line} isUndone={undone.has(line.entry)} />
                </Fragment>
              ))}
            </ol>
            {!lines.length && (
              <p class="blank">
                {next_cursor ? t("Nothing like that lately.") : t("Nothing like that has happened.")}
              </p>
            )}
            {next_cursor && <Button onClick={readEarlier}>{t("Show earlier")}</Button>}
          </>
        );
      }}
    </Loaded>
  );
}

function Line({ isUndone, ...line }: { entry: Entry; name: NameOf; sentence: string; isUndone: boolean }) {
  const world = useWorld();
  const { entry, name, sentence } = line;
  const { event, actor } = entry;
  // An agent's running count against its allowance is no news.
  const changes = entry.changes.filter(({ entity_type }) => entity_type !== "spending");
  const [isOpen, setOpen] = useState(false);
  const [first] = changes;
  const gist = event.endsWith(".updated") && first?.before ? differences(world, name, first).join("; ") : "";
  const sender =
    actor.type === "user" && !sentence.startsWith(actor.name) && t("by {name}", { name: actor.name });
  return (
    <li class={event === "world.rolled_back" || event === "world.freeze" ? "moment marked" : "moment"}>
      <time dateTime={entry.at}>{clock(entry.at)}</time>
      <div class="grow">
        <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {sentence} {sender && <small>{sender}</small>}
          {gist && !isOpen && <small class="truncate">{gist}</small>}
        </button>
        {isUndone && <Badge icon={Undo2}>{t("Undone")}</Badge>}
        {actor.type === "agent" && <Badge icon={Bot}>{actor.name}</Badge>}
        {isOpen && (
          <ChangeList
            changes={changes}
            total={entry.change_count - entry.changes.length + changes.length}
            name={name}
            words={[t("made"), t("removed")]}
          />
        )}
        {isOpen && !changes.length && <small class="changes">{t("It changed nothing in the game.")}</small>}
      </div>
      {!isUndone && entry.seq > 1 && isOfTheGame(entry) && (
        <Button small kind="quiet" icon={Eraser} label={t("Undo this")} onClick={() => openUndo(line)}>
          <span>{t("Undo this")}</span>
        </Button>
      )}
      {entry.ends_command && (
        <Button
          small
          kind="quiet"
          icon={Undo2}
          label={t("Roll back to here")}
          onClick={() => openRollback(line)}
        >
          <span>{t("Roll back to here")}</span>
        </Button>
      )}
    </li>
  );
}
