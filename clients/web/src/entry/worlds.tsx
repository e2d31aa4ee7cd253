import { Crown, DoorOpen, Download, Ellipsis, Map as MapIcon, Plus, Trash2, Upload } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../api/http";
import { user } from "../api/session";
import type { WorldInfo, WorldSummary } from "../api/types";
import { useList } from "../api/use-resource";
import { gameDate } from "../format";
import { Link, navigate, pageUrl } from "../router";
import { found } from "../search";
import {
  Badge,
  Button,
  CheckField,
  CopyField,
  confirm,
  Empty,
  Field,
  Form,
  IconButton,
  Loaded,
  openDialog,
  openMenu,
  SearchBox,
  TextField,
  toast,
  useFieldValue,
} from "../ui";
import { SEARCH_FROM_ROWS } from "../ui/lists";
import { Overlays } from "../ui/overlays";
import { Scenery } from "../ui/scenery";
import { TopBar } from "../world/top-bar";
import { openAccountDialog, ProviderFault } from "./account";

const enter = (world: Pick<WorldInfo, "id" | "name">) => navigate(pageUrl(world.id));

function createWorld() {
  const create = async ({ name, date, starter }: { name: string; date: string | null; starter: boolean }) => {
    const world = await api.post("/worlds", { name, current_date: date ?? undefined });
    try {
      if (starter) await api.post(`/worlds/${world.id}/starter`, { name: "fantasy" });
    } catch {
      // The world exists, so the form must not be sent again.
      toast("The world is made, but its starter is not. You can add it from the catalogue.");
    }
    enter(world);
  };
  openDialog("New world", () => (
    <Form submit="Create world" onSubmit={create}>
      <TextField name="name" label="Name" required placeholder="The Sunken Marches" />
      <TextField
        name="date"
        label="Date in the story"
        type="date"
        hint="Optional. You can change it at any time."
      />
      <CheckField
        name="starter"
        label="Begin with the fantasy starter"
        hint="Common weapons, gear and food with their prices, loot tables, kits, and stock for four shops."
        initial
      />
    </Form>
  ));
}

function ArchiveField() {
  const [, setFile] = useFieldValue<File | undefined>("archive", undefined);
  return (
    <Field
      name="archive"
      label="Archive"
      hint="A file exported from this or another Worldkeep server. It becomes a new world, with you as its GM."
    >
      {(control) => (
        <input
          {...control}
          type="file"
          required
          onChange={(event) => setFile(event.currentTarget.files?.[0])}
        />
      )}
    </Field>
  );
}

function importWorld() {
  openDialog("Import a world", () => (
    <Form
      submit="Import"
      onSubmit={({ archive }: { archive: File }) => api.post("/worlds/import", archive).then(enter)}
    >
      <ArchiveField />
    </Form>
  ));
}

export async function exportWorld({ id, name }: Pick<WorldInfo, "id" | "name">) {
  const needs = (await api.download(`/worlds/${id}/export`, `${name}.worldkeep`)).get("Import-Needs");
  if (!needs) return;
  const hint = "The archive is whole, but it is larger than this server imports.";
  openDialog("A large world", () => (
    <CopyField label="To import it, start a server with" text={needs} hint={hint} />
  ));
}

export function WorldsScreen() {
  const worlds = useList("/worlds");
  const [search, setSearch] = useState("");
  const create = (
    <Button kind="primary" icon={Plus} onClick={createWorld}>
      New world
    </Button>
  );
  return (
    <>
      <TopBar>
        <p class="wordmark grow">Worldkeep</p>
      </TopBar>
      <main class="worlds stack">
        <div class="row wrap">
          <h1>Your worlds</h1>
          {user.value?.guest ? (
            <Button onClick={() => void openAccountDialog()}>Add an email and a password</Button>
          ) : (
            <>
              <Button icon={Upload} onClick={importWorld}>
                Import
              </Button>
              {create}
            </>
          )}
        </div>
        <ProviderFault />
        <Loaded resource={worlds}>
          {(all) => (
            <>
              {all.length >= SEARCH_FROM_ROWS && (
                <SearchBox label="Search worlds" value={search} onChange={setSearch} />
              )}
              {!all.length && (
                <Empty icon={MapIcon} title="No worlds yet">
                  Running the game? Make a new world, then invite your players. Here to play? Open the
                  invitation link that your GM sends you.
                </Empty>
              )}
              <ul class="world-cards">
                {found(all, search, ({ name }) => name).map((world) => (
                  <WorldCard key={world.id} world={world} onGone={worlds.reload} />
                ))}
              </ul>
            </>
          )}
        </Loaded>
      </main>
      <Overlays />
    </>
  );
}

function WorldCard({ world, onGone }: { world: WorldSummary; onGone: () => void }) {
  const remove = async () => {
    const warning = "Its places, characters, items, chat and history go for good, for every member.";
    if (!(await confirm(`Delete ${world.name}?`, warning, "Delete world"))) return;
    await api.delete(`/worlds/${world.id}`);
    onGone();
  };
  const leave = async () => {
    const warning = "Your characters stay. You will need a new invitation to come back.";
    if (!(await confirm(`Leave ${world.name}?`, warning, "Leave world"))) return;
    await api.delete(`/worlds/${world.id}/members/${user.value?.id}`);
    onGone();
  };
  const more = (button: HTMLElement) =>
    openMenu(button, world.name, [
      world.role === "gm" && { label: "Export", icon: Download, run: () => exportWorld(world) },
      world.owner_user_id === user.value?.id
        ? { label: "Delete", icon: Trash2, danger: true, run: remove }
        : { label: "Leave", icon: DoorOpen, danger: true, run: leave },
    ]);
  return (
    <li class="world-card">
      <div class="world-card-view">
        <Scenery seed={world.name} />
      </div>
      <h2>
        <Link href={pageUrl(world.id)}>{world.name}</Link>
      </h2>
      <div class="row">
        {world.role === "gm" ? (
          <Badge tone="accent" icon={Crown}>
            GM
          </Badge>
        ) : (
          <Badge>Player</Badge>
        )}
        <small class="grow">{world.current_date && gameDate(world.current_date)}</small>
        <IconButton small icon={Ellipsis} label={`More for ${world.name}`} onClick={more} />
      </div>
    </li>
  );
}
