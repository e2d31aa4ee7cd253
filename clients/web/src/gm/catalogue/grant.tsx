/** Makes items from the catalogue, at a holder. */

import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Amount, Definition, Holder } from "../../api/types";
import { stackName } from "../../format";
import { useWorld } from "../../live/hooks";
import { Form, NumberField, openDialog, toast } from "../../ui";
import { HolderField, holderInWords, nameIn } from "../items/holders";
import { type DisguiseValues, Unidentified, withDisguise } from "../loot/disguise";
import { LedgerNote } from "../parts/fields";
import { codesOf } from "./definitions";
import { CodeField } from "./form";
import { DefinitionChoice, DefinitionPicker } from "./list";

interface Preset {
  to?: Holder;
  definition?: Definition;
}

export function openGrant(preset: Preset) {
  openDialog("Give from the catalogue", () => <Grant {...preset} />);
}

function Grant({ to, definition: first }: Preset) {
  const world = useWorld();
  const [definition, choose] = useState(first);
  if (!definition) return <DefinitionPicker onPick={choose} />;
  const give = async ({
    holder,
    comment,
    ...lot
  }: Omit<Amount, "item_key"> & DisguiseValues & { holder: Holder; comment: string | null }) => {
    await api.post("/grants", {
      to: { id: world.id, ...holder },
      items: [{ item_key: definition.item_key, ...withDisguise(lot) }],
      comment,
    });
    toast(
      `${stackName(definition.display_name, lot.quantity)} went to ${holderInWords(holder, nameIn(world))}.`,
    );
  };
  const variants = [
    {
      name: "quality_level",
      label: "Quality",
      classifier: definition.quality_levels_classifier ?? "quality_level",
    },
    {
      name: "collection",
      label: "Collection",
      classifier: definition.collections_classifier ?? "collection",
    },
  ].filter(({ classifier }) => codesOf(world, classifier).length);
  return (
    <Form submit="Give" onSubmit={give}>
      <DefinitionChoice definition={definition} onChange={() => choose(undefined)} />
      <div class="columns pair">
        <NumberField name="quantity" label="How many" required min={1} initial={definition.bundle ?? 1} />
        {variants.map((variant) => (
          <CodeField key={variant.name} {...variant} />
        ))}
      </div>
      <HolderField label="To" initial={to} />
      <Unidentified />
      <LedgerNote name="comment" placeholder="Reward for the rats" />
    </Form>
  );
}
