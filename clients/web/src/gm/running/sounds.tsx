import { Play, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Targets } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { stored } from "../../stored";
import { Button, Form, IconButton, NumberField, TextField } from "../../ui";
import { GroupedField } from "../parts/fields";
import { Part } from "../parts/layout";
import { audiences } from "./pausing";

const MOST_KEPT = 12;
const recent = stored<string[]>("sounds", []);

const fileName = (url: string) => url.split(/[?#]/)[0]?.split("/").at(-1)?.replaceAll("%20", " ") || url;

function forget(url: string) {
  recent.value = recent.value.filter((other) => other !== url);
}

/** Plays a sound by its address, and keeps the latest in this browser to be played again with a tap. */
export function SoundBoard() {
  const world = useWorld();
  const [targets, setTargets] = useState<Targets>({ broadcast: true });
  const [percent, setPercent] = useState(80);
  const play = async (url: string) => {
    await api.post(`${world.path}/sounds`, { url, volume: percent / 100, targets });
    if (!recent.value.includes(url)) recent.value = [url, ...recent.value].slice(0, MOST_KEPT);
  };
  const groups = {
    "": [{ value: { broadcast: true }, label: t("Everyone") }],
    ...audiences(world, (list, id) =>
      list === "characters"
        ? { character_ids: [id] }
        : list === "places"
          ? { place_id: id }
          : { group_id: id },
    ),
  };
  return (
    <Form submit={t("Play")} onSubmit={({ url }: { url: string }) => play(url)}>
      <TextField
        name="url"
        label={t("Sound address")}
        required
        placeholder={t("https://…/thunder.mp3")}
        hint={t(
          "A link straight to an audio file, such as an .mp3 or .ogg. Each player's browser fetches it.",
        )}
      />
      <GroupedField<object>
        name="targets"
        label={t("Who hears it")}
        groups={groups}
        initial={targets}
        onChange={setTargets}
      />
      <NumberField
        name="volume"
        label={t("Volume")}
        slider
        min={0}
        max={100}
        step={5}
        initial={percent}
        onChange={setPercent}
      />
      {recent.value.length > 0 && (
        <Part title={t("Play again")}>
          <ul>
            {recent.value.map((url) => (
              <li key={url} class="row">
                <Button small kind="quiet" icon={Play} onClick={() => play(url)}>
                  <span class="truncate sound-name">{fileName(url)}</span>
                </Button>
                <span class="grow" />
                <IconButton
                  small
                  icon={X}
                  label={t("Forget {name}", { name: fileName(url) })}
                  onClick={() => forget(url)}
                />
              </li>
            ))}
          </ul>
        </Part>
      )}
    </Form>
  );
}
