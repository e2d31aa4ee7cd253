/** Making heaps, bodies and copies. */
import { api } from "../../api/http";
import type { Character, Holder, Item } from "../../api/types";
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
    if (!money) throw new Error("Say how much.");
    const fields = { money, name: name ?? "Coins", visibility };
    if (!heap) return api.post(`${world.path}/items`, { ...fields, holder });
    // An amount that was not touched is not sent, as players may have taken some meanwhile.
    return api.patch(`/items/${heap.id}`, { ...fields, money: money === heap.money ? undefined : money });
  };
  openDialog(heap ? `Edit ${heap.name}` : "A heap of coins", () => (
    <Form submit={heap ? "Save" : "Add coins"} onSubmit={save}>
      <MoneyField name="money" label="Amount" initial={heap?.money} />
      <TextField name="name" label="Name" placeholder="Coins" initial={heap?.name} />
      <VisibilityField initial={heap?.visibility ?? PLAIN_SIGHT} holder={holder} />
    </Form>
  ));
}

export function openDuplicate(name: string, path: `/${"characters" | "items"}/${string}`, hint: string) {
  openDialog(`Duplicate ${name}`, () => (
    <Form submit="Duplicate" onSubmit={(values: { count: number }) => api.post(`${path}/duplicate`, values)}>
      <NumberField name="count" label="How many copies" hint={hint} required min={1} initial={1} />
    </Form>
  ));
}

export const defeat = (id: string) => api.post(`/characters/${id}/defeat`, {});

export function openDefeat(world: World, npcs: Character[]) {
  const defeatAll = async ({ who }: { who: string[] }) => {
    if (!who.length) throw new Error("Choose who falls.");
    // After a refusal, those who fell already stand nowhere.
    for (const id of who) if (world.get("characters", id)?.current_place_id) await defeat(id);
  };
  openDialog("Defeat", () => (
    <Form submit="Defeat" onSubmit={defeatAll}>
      <ChoicesField
        name="who"
        label="Who falls"
        hint="Each leaves a body with their gear and coins, for players to search."
        options={optionsOf(npcs)}
      />
    </Form>
  ));
}
