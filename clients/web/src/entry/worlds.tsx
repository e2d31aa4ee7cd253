import { Crown, DoorOpen, Download, Ellipsis, Map as MapIcon, Plus, Trash2, Upload } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../api/http";
import { user } from "../api/session";
import type { WorldInfo, WorldSummary } from "../api/types";
import { useList } from "../api/use-resource";
import { everydayCoins, gameDate } from "../format";
import { language, t } from "../language";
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

interface NewWorld {
  name: string;
  date: string | null;
  starter: boolean;
  own_units?: boolean;
}

const COINS = { [t("pp")]: 1000, [t("gp")]: 100, [t("ep")]: 50, [t("sp")]: 10, [t("cp")]: 1 };
const UNITS = { coins: COINS, weight_unit: t("lb") };

function createWorld() {
  const create = async ({ name, date, starter, own_units }: NewWorld) => {
    const world = await api.post("/worlds", { name, current_date: date ?? undefined });
    try {
      // Before the starter, which takes its names and prices from these.
      if (language !== "en") await api.patch(`/worlds/${world.id}`, { language, ...(own_units && UNITS) });
      if (starter) await api.post(`/worlds/${world.id}/starter`, { name: "fantasy" });
    } catch {
      // The world exists, so the form must not be sent again.
      toast(t("The world is made, but its starter is not. You can add it from the catalogue."));
    }
    enter(world);
  };
  openDialog(t("New world"), () => (
    <Form submit={t("Create world")} onSubmit={create}>
      <TextField name="name" label={t("Name")} required placeholder={t("The Sunken Marches")} />
      <TextField
        name="date"
        label={t("Date in the story")}
        type="date"
        hint={t("Optional. You can change it at any time.")}
      />
      {language !== "en" && (
        <CheckField
          name="own_units"
          label={t("Count in {coins} and {unit}", {
            coins: everydayCoins(COINS)
              .map(([code]) => code)
              .join(", "),
            unit: UNITS.weight_unit,
          })}
          hint={t("You can change coins and units in the settings.")}
          initial
        />
      )}
      <CheckField
        name="starter"
        label={t("Begin with the fantasy starter")}
        hint={t(
          "Common weapons, gear and food with their prices, loot tables, kits, and stock for four shops.",
        )}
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
      label={t("Archive")}
      hint={t(
        "A file exported from this or another Worldkeep server. It becomes a new world, with you as its GM.",
      )}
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
  openDialog(t("Import a world"), () => (
    <Form
      submit={t("Import")}
      onSubmit={({ archive }: { archive: File }) => api.post("/worlds/import", archive).then(enter)}
    >
      <ArchiveField />
    </Form>
  ));
}

export async function exportWorld({ id, name }: Pick<WorldInfo, "id" | "name">) {
  const needs = (await api.download(`/worlds/${id}/export`, `${name}.worldkeep`)).get("Import-Needs");
  if (!needs) return;
  const hint = t("The archive is whole, but it is larger than this server imports.");
  openDialog(t("A large world"), () => (
    <CopyField label={t("To import it, start a server with")} text={needs} hint={hint} />
  ));
}

export function WorldsScreen() {
  const worlds = useList("/worlds");
  const [search, setSearch] = useState("");
  const create = (
    <Button kind="primary" icon={Plus} onClick={createWorld}>
      {t("New world")}
    </Button>
  );
  return (
    <>
      <TopBar>
        <p class="wordmark grow">Worldkeep</p>
      </TopBar>
      <main class="worlds stack">
        <div class="row wrap">
          <h1>{t("Your worlds")}</h1>
          {user.value?.guest ? (
            <Button onClick={() => void openAccountDialog()}>{t("Add an email and a password")}</Button>
          ) : (
            <>
              <Button icon={Upload} onClick={importWorld}>
                {t("Import")}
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
                <SearchBox label={t("Search worlds")} value={search} onChange={setSearch} />
              )}
              {!all.length && (
                <Empty icon={MapIcon} title={t("No worlds yet")}>
                  {t(
                    "Running the game? Make a new world, then invite your players. Here to play? Open the invitation link that your GM sends you.",
                  )}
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
    const warning = t("Its places, characters, items, chat and history go for good, for every member.");
    if (!(await confirm(t("Delete {name}?", { name: world.name }), warning, t("Delete world")))) return;
    await api.delete(`/worlds/${world.id}`);
    onGone();
  };
  const leave = async () => {
    const warning = t("Your characters stay. You will need a new invitation to come back.");
    if (!(await confirm(t("Leave {name}?", { name: world.name }), warning, t("Leave world")))) return;
    await api.delete(`/worlds/${world.id}/members/${user.value?.id}`);
    onGone();
  };
  const more = (button: HTMLElement) =>
    openMenu(button, world.name, [
      world.role === "gm" && { label: t("Export"), icon: Download, run: () => exportWorld(world) },
      world.owner_user_id === user.value?.id
        ? { label: t("Delete"), icon: Trash2, danger: true, run: remove }
        : { label: t("Leave"), icon: DoorOpen, danger: true, run: leave },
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
            {t("GM")}
          </Badge>
        ) : (
          <Badge>{t("Player")}</Badge>
        )}
        <small class="grow">{world.current_date && gameDate(world.current_date)}</small>
        <IconButton small icon={Ellipsis} label={t("More for {name}", { name: world.name })} onClick={more} />
      </div>
    </li>
  );
}
