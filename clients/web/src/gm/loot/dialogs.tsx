/** Making heaps, bodies and copies. */
import { api } from "../../api/http";
import type { Character, Holder, Item } from "../../api/types";
import { t } from "../../language";
import { PLAIN_SIGHT } from "../../live/noticers";
import type { World } from "../../live/world";
import { Form, MoneyField, NumberField, openDialog, TextField } from "../../ui";
import { VisibilityField } from "../items/noticing";
import { ChoicesField, optionsOf } from "../parts/fields";

export function openHeapForm(world: World, holder: Holder, heap?: Item) {
  const save = ({
    money,
    name,
    visibility,
  }: {
    money: number | null;
    name: string | null;
    visibility: number;
  }) => {
    if (!money) throw new Error(t("Say how much."));
    const fields = { money, name: name ?? t("Coins"), visibility };
    if (!heap) return api.post(`${world.path}/items`, { ...fields, holder });
    // An amount that was not touched is not sent, as players may have taken some meanwhile.
    return api.patch(`/items/${heap.id}`, { ...fields, money: money === heap.money ? undefined : money });
  };
  openDialog(heap ? t("Edit {name}", { name: heap.name }) : t("A heap of coins"), () => (
    <Form submit={heap ? t("Save") : t("Add coins")} onSubmit={save}>
      <MoneyField name="money" label={t("Amount")} initial={heap?.money} />
      <TextField name="name" label={t("Name")} placeholder={t("Coins")} initial={heap?.name} />
      <VisibilityField initial={heap?.visibility ?? PLAIN_SIGHT} holder={holder} />
    </Form>
  ));
}

export function openDuplicate(name: string, path: `/${"characters" | "items"}/${string}`, hint: string) {
  openDialog(t("Duplicate {name}", { name }), () => (
    <Form
      submit={t("Duplicate")}
      onSubmit={(values: { count: number }) => api.post(`${path}/duplicate`, values)}
    >
      <NumberField name="count" label={t("How many copies")} hint={hint} required min={1} initial={1} />
    </Form>
  ));
}

export const defeat = (id: string) => api.post(`/characters/${id}/defeat`, {});

export function openDefeat(world: World, npcs: Character[]) {
  const defeatAll = async ({ who }: { who: string[] }) => {
    if (!who.length) throw new Error(t("Choose who falls."));
    // After a refusal, those who fell already stand nowhere.
    for (const id of who) if (world.get("characters", id)?.current_place_id) await defeat(id);
  };
  openDialog(t("Defeat"), () => (
    <Form submit={t("Defeat")} onSubmit={defeatAll}>
      <ChoicesField
        name="who"
        label={t("Who falls")}
        hint={t("Each leaves a body with their gear and coins, for players to search.")}
        options={optionsOf(npcs)}
      />
    </Form>
  ));
}
