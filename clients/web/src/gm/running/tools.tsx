/** What a GM reaches for in the middle of play, from any section. */
import { CalendarDays, Music, Pause } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../../api/http";
import { gameDate } from "../../format";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { Button, Form, openDialog, TextField } from "../../ui";
import { openPause } from "./pausing";
import { SoundBoard } from "./sounds";

export function Tools() {
  const world = useWorld();
  return (
    <div class="gm-tools">
      <Button small icon={Pause} onClick={() => openPause(world)}>
        {t("Pause")}
      </Button>
      <Button small icon={Music} onClick={() => void openDialog(t("Play a sound"), () => <SoundBoard />)}>
        {t("Sound")}
      </Button>
      <Button small icon={CalendarDays} onClick={() => void openDialog(t("The date"), () => <Calendar />)}>
        {t("Date")}
      </Button>
    </div>
  );
}

function Calendar() {
  const world = useWorld();
  const today = world.info.current_date ?? "";
  // The box starts at the game's date, so that its calendar opens in the right century.
  const [start, setStart] = useState(today);
  const advance = async (unit: string) => {
    const by = { [`${unit}s`]: 1 };
    setStart((await api.post(`${world.path}/advance-date`, { by })).current_date ?? "");
  };
  return (
    <Form<{ current_date: string }>
      submit={t("Set the date")}
      onSubmit={(_, changed) => changed.current_date && api.patch(world.path, changed)}
    >
      <p class="today" role="status">
        {gameDate(today)}
      </p>
      <fieldset class="field">
        <legend>{t("Let time pass")}</legend>
        <div class="row wrap">
          {Object.entries({ day: t("A day"), week: t("A week"), month: t("A month"), year: t("A year") }).map(
            ([unit, label]) => (
              <Button key={unit} onClick={() => advance(unit)}>
                {label}
              </Button>
            ),
          )}
        </div>
      </fieldset>
      <TextField
        key={start}
        initial={start.slice(0, 10)}
        name="current_date"
        label={t("Or jump to")}
        type="date"
        required
      />
    </Form>
  );
}
