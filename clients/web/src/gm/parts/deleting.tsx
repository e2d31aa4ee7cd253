import { Trash2 } from "lucide-preact";
import { api, withQuery } from "../../api/http";
import { plural, t } from "../../language";
import { confirm, Form, type MenuEntry, openDialog, SelectField } from "../../ui";

export const CAN_BE_UNDONE = t("You can bring it back by rolling back in History.");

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
    if (await confirm(t("Delete {name}?", { name }), warning, t("Delete")))
      await remove(isOccupied ? "spill" : undefined);
    return;
  }
  const options = [
    { value: "spill", label: holds.spill },
    { value: "delete", label: t("Delete them too") },
  ];
  await openDialog(t("Delete {name}?", { name }), () => (
    <Form submit={t("Delete")} onSubmit={({ contents }: { contents: string }) => remove(contents)}>
      <p>{warning}</p>
      <SelectField
        name="contents"
        label={plural(holds.count, "The {count} thing held", "The {count} things held")}
        options={options}
      />
    </Form>
  ));
}

export const deleteEntry = (doomed: Doomed): MenuEntry => ({
  label: t("Delete…"),
  icon: Trash2,
  danger: true,
  run: () => askAndDelete(doomed),
});
