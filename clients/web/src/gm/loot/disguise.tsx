/** What an unidentified item looks like to players. */
import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { DisguiseInput, Item } from "../../api/types";
import { t } from "../../language";
import { CheckField, Form, openDialog, TextArea, TextField } from "../../ui";
import { PictureField } from "../parts/fields";

export interface DisguiseValues {
  unidentified?: boolean;
  seen_name?: string;
  seen_description?: string | null;
}

/** Takes the fields of `Unidentified` out of a form's values, and gives them as `disguise`. */
export function withDisguise<Values extends DisguiseValues>({
  unidentified: _,
  seen_name,
  seen_description,
  ...rest
}: Values) {
  return { ...rest, disguise: seen_name ? { name: seen_name, description: seen_description } : undefined };
}

function SeenAs({ item }: { item?: Item }) {
  return (
    <>
      <TextField
        name="seen_name"
        label={t("Players see it as")}
        required
        placeholder={t("Tarnished ring")}
        initial={item?.name}
      />
      <TextArea
        name="seen_description"
        label={t("What they make of it")}
        rows={2}
        initial={item?.description}
      />
    </>
  );
}

export function Unidentified() {
  const [isOn, setOn] = useState(false);
  return (
    <>
      <CheckField
        name="unidentified"
        label={t("Unidentified")}
        hint={t("Players learn nothing true of it but its weight, until you identify it.")}
        onChange={setOn}
      />
      {isOn && (
        <div class="stack inset">
          <SeenAs />
        </div>
      )}
    </>
  );
}

export function openDisguise(item: Item) {
  const worn = item.identity && item;
  const save = (values: DisguiseValues & Pick<DisguiseInput, "avatar_url">) =>
    api.post(`/items/${item.id}/disguise`, {
      name: values.seen_name ?? "",
      description: values.seen_description,
      avatar_url: values.avatar_url,
    });
  openDialog(t("Disguise {name}", { name: item.identity?.name ?? item.name }), () => (
    <Form submit={t("Disguise")} onSubmit={save}>
      {!worn && <p class="muted">{t("Players who have seen it already may remember what it was.")}</p>}
      <SeenAs item={worn} />
      <PictureField initial={worn?.avatar_url} />
    </Form>
  ));
}
