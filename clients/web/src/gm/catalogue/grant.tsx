/** Makes items from the catalogue, at a holder. */

import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Definition, Holder } from "../../api/types";
import { stackName } from "../../format";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { PLAIN_SIGHT } from "../../live/noticers";
import { Form, openDialog, toast } from "../../ui";
import { HolderField, holderInWords, nameIn } from "../items/holders";
import { VisibilityField } from "../items/noticing";
import { type DisguiseValues, Unidentified, withDisguise } from "../loot/disguise";
import { LedgerNote } from "../parts/fields";
import { Basket, type BasketLine } from "./basket";

interface Preset {
  to?: Holder;
  definition?: Definition;
}

export function openGrant(preset: Preset) {
  openDialog(t("Give from the catalogue"), () => <Grant {...preset} />, { wide: true });
}

const oneBundle = ({ item_key, bundle }: Definition): BasketLine => ({ item_key, quantity: bundle ?? 1 });

function Grant({ to, definition }: Preset) {
  const world = useWorld();
  const [lines, setLines] = useState(definition ? [oneBundle(definition)] : []);
  const [target, setTarget] = useState<Holder>(to ?? { type: "world" });
  const give = async (
    values: DisguiseValues & { holder: Holder; comment: string | null; visibility: number },
  ) => {
    const { holder, comment, disguise, visibility } = withDisguise(values);
    if (!lines.length) throw new Error(t("Pick something from the catalogue first."));
    const items = lines.map((line) => ({ ...line, quantity: line.quantity ?? 1, disguise }));
    await api.post("/grants", { to: { id: world.id, ...holder }, items, comment, visibility });
    const nameOf = (key: string) =>
      world.list("item_definitions").find((one) => one.item_key === key)?.display_name;
    const given = items.map(({ item_key, quantity }) => stackName(nameOf(item_key) ?? item_key, quantity));
    toast(
      t("{list} went to {where}.", { list: given.join(", "), where: holderInWords(holder, nameIn(world)) }),
    );
  };
  return (
    <Form submit={t("Give")} onSubmit={give}>
      <Basket label={t("To give")} lines={lines} onChange={setLines} newLine={oneBundle} />
      <div class="columns">
        <HolderField label={t("To")} initial={to} onChange={setTarget} />
        <LedgerNote name="comment" placeholder={t("Reward for the rats")} />
      </div>
      <VisibilityField initial={PLAIN_SIGHT} holder={target} />
      <Unidentified />
    </Form>
  );
}
