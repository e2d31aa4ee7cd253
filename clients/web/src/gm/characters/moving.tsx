import { api } from "../../api/http";
import type { Place } from "../../api/types";
import { t } from "../../language";
import type { World } from "../../live/world";
import { Form, openDialog, SelectField } from "../../ui";
import { ChoicesField, optionsOf } from "../parts/fields";

async function move(characterIds: string[], placeId: string | null) {
  for (const id of characterIds) await api.patch(`/characters/${id}`, { current_place_id: placeId });
}

export const placeOptions = (world: World) => [
  ...optionsOf(world.list("places")),
  { value: "", label: t("No place (off stage)") },
];

/** Asks where some characters should go. */
export function openTravel(world: World, name: string, characterIds: string[]) {
  const now = world.get("characters", characterIds[0])?.current_place_id ?? "";
  openDialog(t("Move {name}", { name }), () => (
    <Form submit={t("Move")} onSubmit={({ place }: { place: string | null }) => move(characterIds, place)}>
      <SelectField name="place" label={t("To")} options={placeOptions(world)} initial={now} />
    </Form>
  ));
}

/** Asks who should come to a place. */
export function openGathering(world: World, place: Place) {
  const elsewhere = world.list("characters").filter(({ current_place_id }) => current_place_id !== place.id);
  const options = optionsOf(elsewhere).map((option) => ({
    ...option,
    hint: world.get("places", world.get("characters", option.value)?.current_place_id)?.name,
  }));
  openDialog(t("Bring to {name}", { name: place.name }), () => (
    <Form submit={t("Bring them")} onSubmit={({ who }: { who: string[] }) => move(who, place.id)}>
      <ChoicesField name="who" label={t("Who")} options={options} />
    </Form>
  ));
}
