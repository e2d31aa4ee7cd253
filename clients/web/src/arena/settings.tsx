import { Plus, Settings, X } from "lucide-preact";
import { api } from "../api/http";
import { t } from "../language";
import { useWorld } from "../live/hooks";
import {
  Button,
  CheckField,
  Form,
  IconButton,
  MoneyField,
  NumberField,
  openDialog,
  useFieldValue,
} from "../ui";
import { type ArenaSettings, arenaOf, type Pay } from "./types";

const PAID = {
  winner: { money: t("The winner's money"), stamps: t("The winner's stamps") },
  survivor: { money: t("Another survivor's money"), stamps: t("Another survivor's stamps") },
} as const;
const DAY_SECONDS = 86_400;

function PrizesField({ initial }: { initial: ArenaSettings["prizes"] }) {
  const wares = useWorld()
    .list("item_definitions")
    .toSorted((a, b) => a.display_name.localeCompare(b.display_name));
  const known = initial.filter((prize) => wares.some(({ item_key }) => item_key === prize.item_key));
  const [prizes, setPrizes] = useFieldValue("prizes", known);
  const [first] = wares;
  return (
    <fieldset class="field">
      <legend>{t("Prizes")}</legend>
      {prizes.map((prize, at) => (
        <div class="prize">
          <select
            aria-label={t("Prize {number}", { number: at + 1 })}
            value={prize.item_key}
            onInput={(event) => setPrizes(prizes.with(at, { ...prize, item_key: event.currentTarget.value }))}
          >
            {wares.map(({ item_key, display_name }) => (
              <option value={item_key}>{display_name}</option>
            ))}
          </select>
          <input
            type="number"
            min={1}
            required
            aria-label={t("Weight {number}", { number: at + 1 })}
            value={prize.weight || ""}
            onInput={(event) => setPrizes(prizes.with(at, { ...prize, weight: +event.currentTarget.value }))}
          />
          <IconButton
            icon={X}
            label={t("Remove prize {number}", { number: at + 1 })}
            onClick={() => setPrizes(prizes.toSpliced(at, 1))}
          />
        </div>
      ))}
      {first && (
        <div>
          <Button
            small
            icon={Plus}
            onClick={() => setPrizes([...prizes, { item_key: first.item_key, weight: 1 }])}
          >
            {t("Add a prize")}
          </Button>
        </div>
      )}
      <small>{t("The winner draws one from the catalogue. Twice the weight is twice the chance.")}</small>
    </fieldset>
  );
}

type Values = Omit<ArenaSettings, "rewards"> &
  Record<`${keyof typeof PAID}.${keyof Pay}`, number | null> & { public_leaderboard: boolean };

function SettingsForm() {
  const world = useWorld();
  const { public_leaderboard } = world.info;
  const arena = arenaOf(world);
  const save = (values: Values, changed: Partial<Values>) => {
    const pay = (who: keyof typeof PAID) => ({
      money: values[`${who}.money`] ?? 0,
      stamps: values[`${who}.stamps`] ?? 0,
    });
    const { enabled, lobby_seconds, match_seconds, prizes } = changed;
    const payChanged = Object.keys(changed).some((name) => name.includes("."));
    const rewards = payChanged ? { winner: pay("winner"), survivor: pay("survivor") } : undefined;
    return api.patch(world.path, {
      arena: { enabled, lobby_seconds, match_seconds, rewards, prizes },
      public_leaderboard: changed.public_leaderboard,
    });
  };
  const seconds = { max: DAY_SECONDS, required: true };
  return (
    <Form submit={t("Save")} onSubmit={save}>
      <CheckField
        name="enabled"
        label={t("The arena is open")}
        hint={t("Closing it pauses its matches.")}
        initial={arena.enabled}
      />
      <div class="columns">
        <NumberField
          name="lobby_seconds"
          label={t("Lobby, in seconds")}
          min={0}
          initial={arena.lobby_seconds}
          {...seconds}
        />
        <NumberField
          name="match_seconds"
          label={t("Match, in seconds")}
          min={1}
          initial={arena.match_seconds}
          {...seconds}
        />
      </div>
      {(["winner", "survivor"] as const).map((who) => (
        <div class="columns">
          <MoneyField name={`${who}.money`} label={PAID[who].money} initial={arena.rewards[who].money} />
          <NumberField
            name={`${who}.stamps`}
            label={PAID[who].stamps}
            min={0}
            initial={arena.rewards[who].stamps}
          />
        </div>
      ))}
      <PrizesField initial={arena.prizes} />
      <CheckField
        name="public_leaderboard"
        label={t("Join the public leaderboard")}
        hint={t("Anyone who can reach this server then sees your fighters' names and scores.")}
        initial={public_leaderboard}
      />
    </Form>
  );
}

export const SettingsButton = () => (
  <Button
    small
    icon={Settings}
    onClick={() => void openDialog(t("Arena settings"), () => <SettingsForm />, { wide: true })}
  >
    {t("Arena settings")}
  </Button>
);
