import { useRef, useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Body, ContainerInput, Holder, Item } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { PLAIN_SIGHT } from "../../live/noticers";
import { byName } from "../../live/world";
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
import { type DisguiseValues, Unidentified, withDisguise } from "../loot/disguise";
import { AbilitiesField, GroupedField, NameField, NotesField, PictureField } from "../parts/fields";
import { Folded } from "../parts/layout";
import { HolderField, holderInWords, nameIn, truthOf } from "./holders";
import { VisibilityField } from "./noticing";

const NEW_KEY = "new";

export function openNewItem(holder: Holder) {
  openDialog(t("New item"), () => <ItemForm holder={holder} />);
}

export function openItemEditor(item: Item) {
  // The form shows the truth, and saves it as the truth. The disguise has a dialog of its own.
  const real = truthOf(item);
  openDialog(t("Edit {name}", { name: real.name }), () => <ItemForm item={real} holder={item.holder} />);
}

type ItemValues = Omit<Body<"POST /worlds/{world_id}/items">, "type" | "container"> &
  ContainerInput &
  DisguiseValues & { type?: string | null; is_container: boolean; coins?: number | null };

function ItemForm({ item, holder: first }: { item?: Item; holder: Holder }) {
  const world = useWorld();
  const [holder, setHolder] = useState(first);
  const [isContainer, setIsContainer] = useState(!!item?.container);
  // Kept, so that saving again after a refusal does not cut a second key.
  const newKey = useRef<Item | null>(null);
  const made = useRef<Item | null>(null);

  const save = async (values: ItemValues, changed: Partial<ItemValues>) => {
    const {
      is_container: _,
      is_open,
      locked,
      key_item_id,
      capacity,
      freeze_on_open,
      weightless,
      coins,
      ...fields
    } = item ? changed : values;
    const lid = { is_open, locked, key_item_id, capacity, freeze_on_open, weightless };
    if (lid.key_item_id === NEW_KEY) {
      const key = {
        name: t("Key to {seen_name}", {
          seen_name: values.seen_name ?? world.get("items", item?.id)?.name ?? values.name,
        }),
        type: "key",
      };
      newKey.current ??= await api.post(`${world.path}/items`, key);
      lid.key_item_id = newKey.current.id;
    }
    const type = isContainer ? "container" : (values.type ?? "item");
    const body = { ...fields, type, container: isContainer ? lid : undefined };
    if (item?.identity) {
      const { name, description, avatar_url, metadata, capacities, ...plain } = body;
      const identity = { name, description, avatar_url, metadata, capacities };
      return api.patch(`/items/${item.id}`, { ...plain, identity });
    }
    if (item) return api.patch(`/items/${item.id}`, body);
    made.current ??= await api.post(`${world.path}/items`, { ...withDisguise(body), name: values.name });
    if (coins) await api.post("/grants", { to: { type: "item", id: made.current.id }, money: coins });
  };
  return (
    <Form submit={item ? t("Save") : t("Create item")} onSubmit={save}>
      <NameField initial={item?.name} placeholder={t("Brass lantern")} />
      <TextArea name="description" label={t("Description")} rows={2} initial={item?.description} />
      {!item && <HolderField label={t("Where")} initial={first} onChange={setHolder} />}
      <VisibilityField initial={item?.visibility ?? PLAIN_SIGHT} holder={holder} />
      {!item && <Unidentified />}
      <CheckField
        name="is_container"
        label={t("It is a container")}
        hint={t("A chest, a sack or a drawer. It can have a lock and a trap.")}
        initial={isContainer}
        onChange={setIsContainer}
      />
      {isContainer && !item && <MoneyField name="coins" label={t("Coins inside")} />}
      {isContainer && <LidFields item={item} />}
      <CheckField name="fixed" label={t("Players cannot move it")} initial={item?.fixed} />
      <NotesField initial={item?.gm_notes} />
      <Folded title={t("Picture, attributes and abilities")}>
        {!isContainer && !item?.identity && (
          <TextField
            name="type"
            label={t("Kind")}
            placeholder={t("weapon, food, tool…")}
            initial={item?.container ? null : item?.type}
          />
        )}
        <NumberField
          name="weight"
          label={t("Weight, in {weight_unit}", { weight_unit: world.info.weight_unit })}
          min={0}
          step="any"
          initial={item?.weight}
        />
        {!item?.identity && <IconField initial={item?.icon} />}
        <PictureField initial={item?.avatar_url} />
        <AttributesField name="metadata" label={t("Attributes")} initial={item?.metadata} />
        <AbilitiesField initial={item?.capacities} />
      </Folded>
    </Form>
  );
}

function LidFields({ item }: { item?: Item }) {
  const world = useWorld();
  const lid = item?.container;
  const [locked, setLocked] = useState(!!lid?.locked);
  const others = world.list("items").filter(({ id }) => id !== item?.id);
  const isKey = ({ name, type }: Item) => /\b(keys?|clefs?)\b|\bclés?(?!\p{L})/iu.test(`${name} ${type}`);
  const options = (items: Item[]) =>
    items.toSorted(byName).map(({ id, name, holder }) => ({
      value: id,
      label: t("{name} (in {where})", { name, where: holderInWords(holder, nameIn(world)) }),
    }));
  return (
    <div class="stack inset">
      <div class="row wrap checks">
        <CheckField name="is_open" label={t("Open|state")} initial={lid?.is_open} />
        <CheckField name="locked" label={t("Locked")} initial={locked} onChange={setLocked} />
      </div>
      {locked && (
        <GroupedField<string | null>
          name="key_item_id"
          label={t("Key")}
          hint={t("Whoever carries it can open the lock. Anyone else can try to force it, and you rule.")}
          initial={lid?.key_item_id ?? null}
          groups={{
            "": [
              { value: null, label: t("None") },
              { value: NEW_KEY, label: t("Make a new key, in the vault") },
            ],
            [t("Keys")]: options(others.filter(isKey)),
            [t("Other items")]: options(others.filter((other) => !isKey(other))),
          }}
        />
      )}
      <SelectField
        name="freeze_on_open"
        label={t("Trap")}
        hint={t("It springs once, when a player opens the lid, and play waits for your ruling.")}
        initial={lid?.freeze_on_open}
        options={[
          { value: "none", label: t("No trap") },
          { value: "place", label: t("Freezes this place") },
          { value: "world", label: t("Freezes the whole world") },
        ]}
      />
      <NumberField
        name="capacity"
        label={t("Room for how many things")}
        placeholder={t("No limit")}
        min={0}
        initial={lid?.capacity}
      />
      <CheckField name="weightless" label={t("Its contents weigh nothing")} initial={lid?.weightless} />
    </div>
  );
}
