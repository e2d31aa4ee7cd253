/** What an NPC's agents know beyond what it sees: the GM's brief, and its own notes. */
import { Pencil, Plus, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Character, MemoryView as Memory } from "../../api/types";
import { useList } from "../../api/use-resource";
import { dateAndTime, matchesSearch } from "../../format";
import { t } from "../../language";
import { useLive } from "../../live/hooks";
import { Button, Form, Loaded, openDialog, SearchBox, TextArea, TextField } from "../../ui";
import { MoreButton, Part } from "../parts/layout";

const SHOWN_AT_FIRST = 5;

function openBrief({ id, name, brief }: Character) {
  const save = (values: { brief: string | null }) => api.patch(`/characters/${id}`, values);
  openDialog(t("Brief for {name}", { name }), () => (
    <Form submit={t("Save")} onSubmit={save}>
      <TextArea
        name="brief"
        label={t("Who they are, and what they want")}
        rows={8}
        initial={brief}
        hint={t(
          "Only GMs and the agents that play them read it. Players may talk a model into repeating it, so keep real secrets in your notes.",
        )}
      />
    </Form>
  ));
}

function openMemory({ id }: Character, memory?: Memory) {
  const path = `/characters/${id}/memories` as const;
  const save = (values: { text: string; about: string | null }) =>
    memory ? api.patch(`${path}/${memory.id}`, values) : api.post(path, values);
  openDialog(memory ? t("Edit the memory") : t("New memory"), () => (
    <Form submit={t("Save")} onSubmit={save}>
      <TextArea name="text" label={t("What they remember")} required initial={memory?.text} />
      <TextField
        name="about"
        label={t("About")}
        initial={memory?.about}
        hint={t("With a character's name, it comes to mind whenever that character is there.")}
      />
    </Form>
  ));
}

export function Mind({ npc }: { npc: Character }) {
  const write = (
    <Button small icon={Pencil} onClick={() => openBrief(npc)}>
      {npc.brief ? t("Edit the brief") : t("Write a brief")}
    </Button>
  );
  return (
    <>
      <Part title={t("Brief")} actions={write}>
        {npc.brief ? (
          <p class="prose">{npc.brief}</p>
        ) : (
          <p class="muted">{t("A brief tells a model who it is when it plays them.")}</p>
        )}
      </Part>
      <Memories key={npc.id} npc={npc} />
    </>
  );
}

function Memories({ npc }: { npc: Character }) {
  const path = `/characters/${npc.id}/memories` as const;
  const memories = useLive(useList(path), ["memory.*"]);
  const [search, setSearch] = useState("");
  const [most, setMost] = useState(SHOWN_AT_FIRST);
  if (!npc.brief && !memories.data?.length) return null;
  const add = (
    <Button small icon={Plus} onClick={() => openMemory(npc)}>
      {t("Add a memory")}
    </Button>
  );
  const menuOf = (memory: Memory) => [
    { label: t("Edit…"), icon: Pencil, run: () => openMemory(npc, memory) },
    { label: t("Forget"), icon: Trash2, danger: true, run: () => api.delete(`${path}/${memory.id}`) },
  ];
  return (
    <Part title={t("Memories")} actions={add}>
      <Loaded resource={memories}>
        {(all) => {
          const found = all
            .filter(({ text, about }) => matchesSearch(`${text} ${about ?? ""}`, search))
            .reverse();
          return (
            <>
              {(all.length > SHOWN_AT_FIRST || search) && (
                <SearchBox label={t("Search the memories")} value={search} onChange={setSearch} />
              )}
              <ul>
                {found.slice(0, most).map((memory) => (
                  <li key={memory.id} class="list-row">
                    <div class="grow">
                      <p class="prose">{memory.text}</p>
                      <small>
                        {[memory.about, dateAndTime(memory.created_at)].filter(Boolean).join(" · ")}
                      </small>
                    </div>
                    <MoreButton name={memory.text.slice(0, 40)} entries={menuOf(memory)} />
                  </li>
                ))}
              </ul>
              {!all.length && <p class="muted">{t("They have noted nothing yet.")}</p>}
              {found.length > most && (
                <Button small onClick={() => setMost(most + 50)}>
                  {t("Show earlier")}
                </Button>
              )}
            </>
          );
        }}
      </Loaded>
    </Part>
  );
}
