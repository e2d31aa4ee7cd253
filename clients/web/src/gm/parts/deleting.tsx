import { Trash2 } from "lucide-preact";
import { api, withQuery } from "../../api/http";
import { plural } from "../../format";
import { confirm, Form, type MenuEntry, openDialog, SelectField } from "../../ui";

export const CAN_BE_UNDONE = "You can bring it back by rolling back in History.";

interface Doomed {
  name: string;
  path:
    | `/${"characters" | "groups" | "items" | "loot-tables" | "places" | "sheets"}/${string}`
    | `/worlds/${string}/${"item-definitions" | "webhooks"}/${string}`;
  warning?: string;
  /** How many things it holds, and where they go if they are kept. */
  holds?: { count: number; spill: string };
  /** Deletes it even if people stand in it. */
  isOccupied?: boolean;
}

async function askAndDelete({ name, path, warning = CAN_BE_UNDONE, holds, isOccupied }: Doomed) {
  const remove = (contents?: string) => api.delete(withQuery(path, { contents }));
  if (!holds?.count) {
    if (await confirm(`Delete ${name}?`, warning, "Delete")) await remove(isOccupied ? "spill" : undefined);
    return;
  }
  const options = [
    { value: "spill", label: holds.spill },
    { value: "delete", label: "Delete them too" },
  ];
  await openDialog(`Delete ${name}?`, () => (
    <Form submit="Delete" onSubmit={({ contents }: { contents: string }) => remove(contents)}>
      <p>{warning}</p>
      <SelectField name="contents" label={`The ${plural(holds.count, "thing")} held`} options={options} />
    </Form>
  ));
}

export const deleteEntry = (doomed: Doomed): MenuEntry => ({
  label: "Delete…",
  icon: Trash2,
  danger: true,
  run: () => askAndDelete(doomed),
});
