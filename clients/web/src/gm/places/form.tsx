import { api } from "../../api/http";
import type { Body, Place } from "../../api/types";
import type { World } from "../../live/world";
import { navigate } from "../../router";
import { AttributesField, CheckField, Form, openDialog, TextArea } from "../../ui";
import { NameField, NotesField, PictureField } from "../parts/fields";
import { Folded, gmUrl } from "../parts/layout";

export function openPlaceForm(world: World, place?: Place) {
  const save = async (
    values: Body<"POST /worlds/{world_id}/places">,
    changed: Body<"PATCH /places/{place_id}">,
  ) => {
    if (place) return api.patch(`/places/${place.id}`, changed);
    const { id } = await api.post(`${world.path}/places`, values);
    navigate(gmUrl(world, "places", id));
  };
  openDialog(place ? `Edit ${place.name}` : "New place", () => (
    <Form submit={place ? "Save" : "Create place"} onSubmit={save}>
      <NameField initial={place?.name} placeholder="The old mill" />
      <TextArea
        name="description"
        label="Description"
        hint="What players read when they arrive."
        initial={place?.description}
      />
      <CheckField
        name="hidden"
        label="Keep it secret"
        hint="Players cannot see it or travel there, unless you move them in."
        initial={place?.hidden}
      />
      <NotesField initial={place?.gm_notes} />
      <Folded title="Picture and attributes">
        <PictureField initial={place?.avatar_url} />
        <AttributesField name="attributes" label="Attributes" initial={place?.attributes} />
      </Folded>
    </Form>
  ));
}
