/** Locks, which the screen calls pauses. */

import { Pause, Play } from "lucide-preact";
import { api } from "../../api/http";
import type { Body, Scope } from "../../api/types";
import type { World } from "../../live/world";
import { Form, type MenuEntry, openDialog, TextField } from "../../ui";
import { GroupedField, optionsOf } from "../parts/fields";

type Lockable = "places" | "groups" | "characters";

/** The places, groups and characters of a world as options, each with the value that `valueFor` gives it. */
export function audiences<T>(world: World, valueFor: (list: Lockable, id: string) => T) {
  const options = (list: Lockable) =>
    optionsOf(world.list(list)).map(({ value, label }) => ({ value: valueFor(list, value), label }));
  return { Places: options("places"), Groups: options("groups"), Characters: options("characters") };
}

export function openPause(world: World, scope: Scope | null = null) {
  const groups = {
    "": [{ value: null, label: "The whole world" }],
    ...audiences<Scope>(world, (list, id) => ({ [list]: [id] })),
  };
  openDialog("Pause play", () => (
    <Form
      submit="Pause"
      onSubmit={(values: Body<"POST /worlds/{world_id}/lock">) => api.post(`${world.path}/lock`, values)}
    >
      <p class="muted">
        Paused players can talk and roll dice, but not move or touch anything. You still can.
      </p>
      <GroupedField<Scope | null> name="scope" label="What to pause" groups={groups} initial={scope} />
      <TextField name="reason" label="Tell them why" placeholder="Roll for initiative!" />
    </Form>
  ));
}

export function pauseEntry(world: World, list: Lockable, id: string): MenuEntry {
  const scope = { [list]: [id] };
  return world.info.locks.some(({ target_id }) => target_id === id)
    ? { label: "Resume play", icon: Play, run: () => api.post(`${world.path}/unlock`, { scope }) }
    : { label: "Pause…", icon: Pause, run: () => openPause(world, scope) };
}
