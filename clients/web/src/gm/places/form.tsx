import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Body, Place } from "../../api/types";
import { t } from "../../language";
import type { World } from "../../live/world";
import { navigate } from "../../router";
import { AttributesField, CheckField, Form, openDialog, TextArea } from "../../ui";
import { ChoicesField, NameField, NotesField, optionsOf, PictureField } from "../parts/fields";
import { Folded, gmUrl } from "../parts/layout";

export function openPlaceForm(world: World, place?: Place) {
  const save = async (
    { has_exits, ...values }: Body<"POST /worlds/{world_id}/places"> & { has_exits?: boolean },
    { has_exits: toggled, ...changed }: Body<"PATCH /places/{place_id}"> & { has_exits?: boolean },
  ) => {
    if (toggled !== undefined) changed.exits = has_exits ? values.exits : null;
    if (place) return api.patch(`/places/${place.id}`, changed);
    const { id } = await api.post(`${world.path}/places`, values);
    navigate(gmUrl(world, "places", id));
  };
  openDialog(place ? t("Edit {name}", { name: place.name }) : t("New place"), () => (
    <Form
      submit={place ? t("Save") : t("Create place")}
      again={place ? undefined : t("Create and add another")}
      onSubmit={save}
    >
      <NameField initial={place?.name} placeholder={t("The old mill")} />
      <TextArea
        name="description"
        label={t("Description")}
        hint={t("What players read when they arrive.")}
        initial={place?.description}
      />
      <CheckField
        name="hidden"
        label={t("Keep it secret")}
        hint={t("Players cannot see it or travel there, unless an exit leads there or you move them in.")}
        initial={place?.hidden}
      />
      <ExitsField world={world} place={place} />
      <NotesField initial={place?.gm_notes} />
      <Folded title={t("Picture and attributes")}>
        <PictureField initial={place?.avatar_url} />
        <AttributesField name="attributes" label={t("Attributes")} initial={place?.attributes} />
      </Folded>
    </Form>
  ));
}

function ExitsField({ world, place }: { world: World; place?: Place }) {
  const [isLimited, setLimited] = useState(!!place?.exits);
  const others = optionsOf(world.list("places").filter(({ id }) => id !== place?.id));
  if (!others.length && !place?.exits) return null;
  return (
    <>
      <CheckField
        name="has_exits"
        label={t("Limit where players walk from here")}
        initial={isLimited}
        onChange={setLimited}
      />
      {isLimited && (
        <div class="inset">
          <ChoicesField
            name="exits"
            label={t("Exits")}
            hint={t("An exit leads one way. It shows a secret place to those who stand here.")}
            options={others}
            initial={place?.exits ?? []}
          />
        </div>
      )}
    </>
  );
}
