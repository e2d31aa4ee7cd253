import { Archive, Download, Globe, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Body } from "../../api/types";
import { exportWorld } from "../../entry/worlds";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { navigate } from "../../router";
import { Button, CheckField, confirm, Form, Panel, TextField, toast } from "../../ui";
import { NameField, RowsField } from "../parts/fields";
import { Folded } from "../parts/layout";
import { Pictures } from "./pictures";
import { Usage } from "./usage";
import { Webhooks } from "./webhooks";

export function SettingsPage() {
  return (
    <div class="columns wide-columns">
      <WorldSettings />
      <div class="stack">
        <Keeping />
        <Usage />
        <Pictures />
        <Webhooks />
      </div>
    </div>
  );
}

type Settings = Omit<Body<"PATCH /worlds/{world_id}">, "coins"> & {
  coins?: { name: string; worth: number }[];
};

function WorldSettings() {
  const world = useWorld();
  // A form tells what was changed from how it began, so it begins anew with each save.
  const [{ info, round }, setSaved] = useState({ info: world.info, round: 0 });
  const save = async (_: Settings, { coins: rows, ...changed }: Settings) => {
    const coins = rows && Object.fromEntries(rows.map(({ name, worth }) => [name, worth]));
    setSaved({ info: await api.patch(world.path, { ...changed, coins }), round: round + 1 });
    toast(t("Saved."));
  };
  return (
    <Panel title={t("This world")} icon={Globe}>
      <Form key={round} submit={t("Save")} onSubmit={save}>
        <NameField initial={info.name} />
        <CheckField
          name="trades_need_approval"
          label={t("Purchases need your approval")}
          hint={t("The buyer's money is held until you decide, for a day at most.")}
          initial={info.trades_need_approval}
        />
        <Folded title={t("Coins and language")}>
          <RowsField
            name="coins"
            label={t("Coins")}
            add={t("Add a coin")}
            hint={t(
              "Worth is counted in the smallest coin, so one must be worth 1. Purses keep their worth.",
            )}
            initial={Object.entries(info.coins)
              .toSorted((a, b) => b[1] - a[1])
              .map(([name, worth]) => ({ name, worth }))}
            columns={[
              { key: "name", label: t("Coin"), required: true },
              { key: "worth", label: t("Worth"), required: true, isCount: true },
            ]}
          />
          <TextField
            name="weight_unit"
            label={t("Unit of weight")}
            hint={t("A label such as lb or kg. Nothing is converted.")}
            initial={info.weight_unit}
          />
          <TextField
            name="language"
            label={t("Language of the catalogue")}
            hint={t("A code such as en or fr.")}
            initial={info.language}
          />
        </Folded>
      </Form>
    </Panel>
  );
}

function Keeping() {
  const world = useWorld();
  const remove = async () => {
    const warning = t("Its places, characters, items, chat and history go for good, for every member.");
    if (!(await confirm(t("Delete {name}?", { name: world.info.name }), warning, t("Delete world")))) return;
    await api.delete(world.path);
    navigate("/");
  };
  return (
    <Panel title={t("Keep a copy")} icon={Archive}>
      <p class="muted">
        {t("One file holds the whole game and its chat. Import it here or on any other Worldkeep server.")}
      </p>
      <div class="row wrap">
        <Button icon={Download} onClick={() => exportWorld(world.info)}>
          {t("Export")}
        </Button>
        {world.info.owner_user_id === world.userId && (
          <Button kind="danger" icon={Trash2} onClick={remove}>
            {t("Delete world…")}
          </Button>
        )}
      </div>
    </Panel>
  );
}
