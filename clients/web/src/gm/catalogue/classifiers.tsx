import { Plus } from "lucide-preact";
import { api } from "../../api/http";
import type { EntryInput } from "../../api/types";
import { humanize } from "../../format";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { Button, Form, openDialog, TextField } from "../../ui";
import { RowsField } from "../parts/fields";
import { Caption } from "../parts/layout";
import { codesOf } from "./definitions";

const USUAL = ["quality_level", "collection", "item_class", "item_type"];
const THE_SERVERS = ["inventory_section", "operation_type"];

/** Those that a definition may name for its own qualities or collections. */
export const ownClassifiers = (world: World) =>
  world.list("classifiers").filter(({ code }) => ![...USUAL, ...THE_SERVERS].includes(code));

export function openClassifiers() {
  openDialog(t("Classifiers"), () => <Classifiers />);
}

function Classifiers() {
  const world = useWorld();
  return (
    <div class="stack">
      <p class="muted">
        {t(
          "A classifier lists the choices for a field, such as worn, fine and masterwork for quality. While it is empty, any text will do.",
        )}
      </p>
      <ul>
        {[...USUAL, ...ownClassifiers(world).map(({ code }) => code)].map((code) => (
          <li key={code}>
            <button type="button" class="list-row" onClick={() => openClassifierForm(world, code)}>
              <Caption name={humanize(code)}>{codesOf(world, code).join(", ") || t("Anything")}</Caption>
            </button>
          </li>
        ))}
      </ul>
      <Button icon={Plus} onClick={() => openClassifierForm(world)}>
        {t("New classifier")}
      </Button>
    </div>
  );
}

function openClassifierForm(world: World, known?: string) {
  const find = (code?: string) => world.list("classifiers").find((classifier) => classifier.code === code);
  const save = ({ code = known ?? "", entries }: { code?: string; entries: EntryInput[] }) => {
    if (!known && find(code)) throw new Error(t("There is a classifier of that name already."));
    const body = { entries, description: find(code)?.description };
    return api.put(`${world.path}/classifiers/${encodeURIComponent(code)}`, body);
  };
  openDialog(known ? humanize(known) : t("New classifier"), () => (
    <Form submit={t("Save")} onSubmit={save}>
      {!known && <TextField name="code" label={t("Name")} required placeholder="gem_cuts" />}
      <RowsField
        name="entries"
        label={t("Choices")}
        add={t("Add a choice")}
        initial={find(known)?.entries ?? [{}]}
        columns={[
          { key: "code", label: t("Choice"), required: true },
          { key: "description", label: t("Meaning") },
        ]}
      />
    </Form>
  ));
}
