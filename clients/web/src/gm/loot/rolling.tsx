/** Rolls a loot table and shows the result. Nothing is made until the GM gives it. */
import { Coins, Dices, StickyNote } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Holder, RolledLoot } from "../../api/types";
import { useFetched } from "../../api/use-resource";
import { money, stackName } from "../../format";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { ItemAvatar } from "../../table/item-look";
import { Avatar, Button, Form, Loaded, openDialog, SelectField, toast } from "../../ui";
import { HolderField, holderInWords, nameIn } from "../items/holders";
import { optionsOf } from "../parts/fields";
import { Caption } from "../parts/layout";
import { definitionNames } from "./goods";

interface Preset {
  tableId?: string;
  to?: Holder;
}

export function openRoll(preset: Preset) {
  openDialog(t("Roll for loot"), () => <Roll {...preset} />);
}

function Roll({ tableId: first, to }: Preset) {
  const world = useWorld();
  const tables = optionsOf(world.list("loot_tables"));
  const [tableId, choose] = useState(first ?? tables[0]?.value);
  const rolled = useFetched(`/loot-tables/${tableId}/roll`, () =>
    api.post(`/loot-tables/${tableId}/roll`, {}),
  );
  const give = async ({ holder }: { holder: Holder }) => {
    const { items = [], money = 0 } = rolled.data ?? {};
    if (!items.length && !money) throw new Error(t("This roll has nothing to give."));
    await api.post("/grants", { to: { id: world.id, ...holder }, items, money });
    toast(t("The loot went to {where}.", { where: holderInWords(holder, nameIn(world)) }));
  };
  return (
    <Form
      submit={t("Give")}
      onSubmit={give}
      actions={
        <Button icon={Dices} onClick={rolled.reload}>
          {t("Roll again")}
        </Button>
      }
    >
      <SelectField name="table" label={t("Table")} options={tables} initial={tableId} onChange={choose} />
      <div class="inset" aria-live="polite">
        <Loaded resource={rolled}>{(loot) => <Result loot={loot} />}</Loaded>
      </div>
      <HolderField label={t("To")} initial={to} />
    </Form>
  );
}

function Result({ loot }: { loot: RolledLoot }) {
  const world = useWorld();
  const names = definitionNames(world);
  if (!loot.money && !loot.items.length && !loot.texts.length)
    return <p class="muted">{t("Nothing this time.")}</p>;
  return (
    <ul class="stack" aria-label={t("Rolled")}>
      {loot.money > 0 && (
        <li class="row">
          <Avatar name={t("Coins")} icon={Coins} hue={90} />
          <Caption name={money(loot.money, world.info.coins)} />
        </li>
      )}
      {loot.items.map(({ item_key, quantity, disguise }) => {
        const name = names.get(item_key) ?? item_key;
        return (
          <li class="row">
            <ItemAvatar item={{ name }} />
            <Caption name={stackName(name, quantity)}>
              {disguise && t("Players see “{name}”", { name: disguise.name })}
            </Caption>
          </li>
        );
      })}
      {loot.texts.map((text) => (
        <li class="row">
          <Avatar name={t("Note")} icon={StickyNote} />
          <span class="grow">
            {text}
            <br />
            <small>{t("A note for you. It makes no item.")}</small>
          </span>
        </li>
      ))}
    </ul>
  );
}
