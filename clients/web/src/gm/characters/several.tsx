/** What a GM can do with several characters at once. */
import { Copy, Footprints, Skull, Trash2 } from "lucide-preact";
import { api, withQuery } from "../../api/http";
import type { Character } from "../../api/types";
import { plural, t } from "../../language";
import { useWorld } from "../../live/hooks";
import { Button, confirm, Form, openDialog, SelectField } from "../../ui";
import { defeat } from "../loot/dialogs";
import { CAN_BE_UNDONE } from "../parts/deleting";
import { type Selection, SelectionBar } from "../parts/selection";
import { placeOptions } from "./moving";

export function SeveralPeople({ selection }: { selection: Selection<Character> }) {
  const world = useWorld();
  const { chosen, each } = selection;
  const people = plural(chosen.length, "{count} character", "{count} characters");
  const moveTo = ({ place }: { place: string | null }) =>
    each(chosen, ({ id }) => api.patch(`/characters/${id}`, { current_place_id: place }));
  const move = () =>
    void openDialog(t("Move {people}", { people }), () => (
      <Form submit={t("Move")} onSubmit={moveTo}>
        <SelectField
          name="place"
          label={t("To")}
          hint={t("To hide them from players, move them off stage.")}
          options={placeOptions(world)}
        />
      </Form>
    ));
  const remove = async () => {
    if (
      await confirm(
        t("Delete {people}?", { people }),
        t("What they carry drops where they stood. {can_be_undone}", { can_be_undone: CAN_BE_UNDONE }),
        t("Delete"),
      )
    )
      await each(chosen, ({ id }) => api.delete(withQuery(`/characters/${id}`, { contents: "spill" })));
  };
  return (
    <SelectionBar selection={selection}>
      <Button small icon={Footprints} onClick={move}>
        {t("Move…")}
      </Button>
      <Button
        small
        icon={Skull}
        disabled={chosen.some(({ type }) => type !== "NPC")}
        onClick={() => each(chosen, ({ id }) => defeat(id))}
      >
        {t("Defeat")}
      </Button>
      <Button
        small
        icon={Copy}
        onClick={() => each(chosen, ({ id }) => api.post(`/characters/${id}/duplicate`, {}))}
      >
        {t("Duplicate")}
      </Button>
      <Button small icon={Trash2} onClick={remove}>
        {t("Delete…")}
      </Button>
    </SelectionBar>
  );
}
