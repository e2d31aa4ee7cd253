/** Locks, which the screen calls pauses. */

import { Gavel, Pause, Play } from "lucide-preact";
import { api } from "../../api/http";
import type { Body, Scope } from "../../api/types";
import { t } from "../../language";
import type { World } from "../../live/world";
import { Form, type MenuEntry, openDialog, TextField } from "../../ui";
import { GroupedField, optionsOf } from "../parts/fields";
import { freezes } from "./due";

type Lockable = "places" | "groups" | "characters";

/** The places, groups and characters of a world as options, each with the value that `valueFor` gives it. */
export function audiences<T>(world: World, valueFor: (list: Lockable, id: string) => T) {
  const options = (list: Lockable) =>
    optionsOf(world.list(list)).map(({ value, label }) => ({ value: valueFor(list, value), label }));
  return {
    [t("Places")]: options("places"),
    [t("Groups")]: options("groups"),
    [t("Characters")]: options("characters"),
  };
}

const awaitsRuling = (world: World, id: string) => freezes(world).some(({ target_id }) => target_id === id);

export function openPause(world: World, scope: Scope | null = null) {
  const groups = {
    "": [{ value: null, label: t("The whole world") }],
    ...audiences<Scope>(world, (list, id) => ({ [list]: [id] })),
  };
  const pause = (values: Body<"POST /worlds/{world_id}/lock">) => {
    const { places, groups, characters } = values.scope ?? {};
    // The pause would take the place of the freeze, and the ruling would be lost.
    if (awaitsRuling(world, (places ?? groups ?? characters)?.[0] ?? world.id))
      throw new Error(t("Play there has stopped already, and waits for your ruling."));
    return api.post(`${world.path}/lock`, values);
  };
  openDialog(t("Pause play"), () => (
    <Form submit={t("Pause")} onSubmit={pause}>
      <p class="muted">
        {t("Paused players can talk and roll dice, but not move or touch anything. You still can.")}
      </p>
      <GroupedField<Scope | null> name="scope" label={t("What to pause")} groups={groups} initial={scope} />
      <TextField name="reason" label={t("Tell them why")} placeholder={t("Roll for initiative!")} />
    </Form>
  ));
}

export function pauseEntry(world: World, list: Lockable, id: string): MenuEntry {
  const scope = { [list]: [id] };
  if (awaitsRuling(world, id))
    return {
      label: t("Make your ruling"),
      icon: Gavel,
      run: () => document.querySelector(".rulings")?.scrollIntoView(),
    };
  return world.info.locks.some(({ target_id }) => target_id === id)
    ? { label: t("Resume play"), icon: Play, run: () => api.post(`${world.path}/unlock`, { scope }) }
    : { label: t("Pause…"), icon: Pause, run: () => openPause(world, scope) };
}
