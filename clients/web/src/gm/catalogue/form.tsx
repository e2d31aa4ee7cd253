import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Body, ContainerShapeInput, Definition, TranslationInput } from "../../api/types";
import { humanize } from "../../format";
import { rich, t } from "../../language";
import { useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { IconField } from "../../pictures/icon-field";
import {
  AttributesField,
  CheckField,
  Form,
  MoneyField,
  NumberField,
  openDialog,
  SelectField,
  TextArea,
  TextField,
} from "../../ui";
import type { FieldProps } from "../../ui/form";
import { GoodsField } from "../loot/goods";
import { NotesField, RowsField } from "../parts/fields";
import { Folded } from "../parts/layout";
import { ownClassifiers } from "./classifiers";
import { codesOf, definitionPath } from "./definitions";

const USUAL_STACK_SIZE = 99;

/** A key that no definition has, from a name in any script. */
function freeKey(world: World, name: string): string {
  const words = name
    .toLowerCase()
    .replace(/['’]/g, "")
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const stem = [...(words?.join("-") ?? "item")].slice(0, 100).join("");
  const taken = new Set(world.list("item_definitions").map(({ item_key }) => item_key));
  let key = stem;
  for (let suffix = 2; taken.has(key); suffix++) key = `${stem}-${suffix}`;
  return key;
}

/** A code of a classifier: a choice once the classifier has entries, and any text until then. */
export function CodeField({
  classifier,
  ...field
}: FieldProps & { classifier: string; initial?: string | null }) {
  const codes = codesOf(useWorld(), classifier);
  if (!codes.length) return <TextField {...field} />;
  const options = [...new Set([...codes, field.initial ?? ""])]
    .filter(Boolean)
    .map((value) => ({ value, label: humanize(value) }));
  return <SelectField {...field} options={[{ value: "", label: t("Standard") }, ...options]} />;
}

export function openDefinitionForm(definition?: Definition) {
  openDialog(
    definition ? t("Edit {name}", { name: definition.display_name }) : t("New catalogue entry"),
    () => <DefinitionForm old={definition} />,
  );
}

type DefinitionValues = Omit<Body<"POST /worlds/{world_id}/item-definitions">, "item_key" | "translations"> &
  ContainerShapeInput & {
    is_container: boolean;
    item_key?: string | null;
    translations: (TranslationInput & { language: string })[];
  };

function DefinitionForm({ old }: { old?: Definition }) {
  const world = useWorld();
  const [stacks, setStacks] = useState(old?.stackable ?? false);
  const [holds, setHolds] = useState(!!(old?.container || old?.contents?.length));
  const save = ({
    translations: rows,
    item_key,
    is_container,
    capacity,
    weightless,
    ...plain
  }: DefinitionValues) => {
    const fields = { ...plain, container: is_container ? { capacity, weightless } : null };
    const translations = Object.fromEntries(rows.map(({ language, ...texts }) => [language, texts]));
    if (old) return api.put(definitionPath(world, old), { ...fields, translations });
    item_key ??= freeKey(world, fields.display_name);
    return api.post(`${world.path}/item-definitions`, { ...fields, translations, item_key });
  };
  const classifiers = (initial?: string | null) => {
    const codes = new Set([...ownClassifiers(world).map(({ code }) => code), ...(initial ? [initial] : [])]);
    return {
      initial,
      options: [
        { value: "", label: t("The usual") },
        ...[...codes].map((value) => ({ value, label: humanize(value) })),
      ],
    };
  };
  return (
    <Form submit={old ? t("Save") : t("Add to catalogue")} onSubmit={save}>
      <TextField
        name="display_name"
        label={t("Name")}
        required
        initial={old?.display_name}
        placeholder={t("Healing draught")}
      />
      <TextArea name="description" label={t("Description")} rows={2} initial={old?.description} />
      <MoneyField name="price" label={t("Price")} initial={old?.price} />
      <div class="columns pair">
        <TextField name="category" label={t("Category")} placeholder={t("Potion")} initial={old?.category} />
        <NumberField name="weight" label={t("Weight")} min={0} step="any" initial={old?.weight} />
      </div>
      <NumberField
        name="bundle"
        label={t("Price and weight are for")}
        hint={t("How many: 20 for a bundle of arrows.")}
        min={1}
        placeholder="1"
        initial={old?.bundle}
      />
      <CheckField
        name="is_container"
        label={t("It is a container or a pack")}
        initial={holds}
        onChange={setHolds}
      />
      {holds && (
        <div class="stack inset">
          <NumberField
            name="capacity"
            label={t("Room for how many things")}
            placeholder={t("No limit")}
            min={0}
            initial={old?.container?.capacity}
          />
          <CheckField
            name="weightless"
            label={t("Its contents weigh nothing")}
            initial={old?.container?.weightless}
          />
          <GoodsField name="contents" label={t("A new one holds")} initial={old?.contents} />
        </div>
      )}
      {!holds && (
        <CheckField
          name="stackable"
          label={t("Several share one slot")}
          hint={t("Like arrows or herbs.")}
          initial={stacks}
          onChange={setStacks}
        />
      )}
      {stacks && !holds && (
        <NumberField
          name="max_stack_size"
          label={t("Most in a stack")}
          min={1}
          initial={old?.stackable ? old.max_stack_size : USUAL_STACK_SIZE}
        />
      )}
      <NotesField initial={old?.gm_notes} />
      <Folded title={t("Attributes, pictures and languages")}>
        <TextField
          name="equip_slot"
          label={t("Worn on")}
          placeholder={t("head, back, finger…")}
          initial={old?.equip_slot}
        />
        <AttributesField name="metadata" label={t("Attributes")} initial={old?.metadata} />
        <IconField initial={old?.icon} />
        <RowsField
          name="images"
          uploadsTo="image_url"
          label={t("Pictures")}
          add={t("Add an address")}
          initial={old?.images}
          hint={t("Name a quality or a collection for a picture of that variant only.")}
          columns={[
            { key: "image_url", label: t("Address"), required: true },
            { key: "quality_level", label: t("Quality") },
            { key: "collection", label: t("Collection") },
          ]}
        />
        <RowsField
          name="translations"
          label={t("Other languages")}
          add={t("Add a language")}
          initial={Object.entries(old?.translations ?? {}).map(([language, texts]) => ({
            language,
            ...texts,
          }))}
          hint={t("A language is a code such as fr or pt-BR.")}
          columns={[
            { key: "language", label: t("Language"), required: true },
            { key: "name", label: t("Its name") },
            { key: "description", label: t("Its description") },
          ]}
        />
      </Folded>
      <Folded title={t("Key and classification")}>
        {old ? (
          <p>{rich("Programs know it as {key}.", { key: <code>{old.item_key}</code> })}</p>
        ) : (
          <TextField
            name="item_key"
            label={t("Key")}
            hint={t("What programs call it. Left empty, it is made from the name.")}
          />
        )}
        <div class="columns pair">
          <CodeField name="item_class" label={t("Class")} classifier="item_class" initial={old?.item_class} />
          <CodeField name="item_type" label={t("Type")} classifier="item_type" initial={old?.item_type} />
          <SelectField
            name="quality_levels_classifier"
            label={t("Its qualities")}
            {...classifiers(old?.quality_levels_classifier)}
          />
          <SelectField
            name="collections_classifier"
            label={t("Its collections")}
            {...classifiers(old?.collections_classifier)}
          />
        </div>
      </Folded>
    </Form>
  );
}
