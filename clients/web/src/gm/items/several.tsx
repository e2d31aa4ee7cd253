/** What a GM can do with several items at once. */
import { Copy, Eye, EyeOff, Move, Trash2 } from "lucide-preact";
import { api, withQuery } from "../../api/http";
import type { Holder, Item } from "../../api/types";
import { plural, t } from "../../language";
import { useWorld } from "../../live/hooks";
import { PLAIN_SIGHT } from "../../live/noticers";
import { transfer } from "../../table/moves";
import { Button, confirm, Form, openDialog } from "../../ui";
import { CAN_BE_UNDONE } from "../parts/deleting";
import { type Selection, SelectionBar } from "../parts/selection";
import { HolderField, nesting } from "./holders";
import { VisibilityField } from "./noticing";

export function SeveralItems({ selection, holder }: { selection: Selection<Item>; holder: Holder }) {
  const world = useWorld();
  const { chosen, each, has } = selection;
  const things = plural(chosen.length, "{count} thing", "{count} things");
  // What is in a chosen container goes with it.
  const outer = chosen.filter(
    (item) =>
      !nesting(world, item)
        .slice(1)
        .some(({ id }) => has(id)),
  );
  const show = (visibility: number) => each(chosen, ({ id }) => api.patch(`/items/${id}`, { visibility }));
  const moveTo = ({ holder: to }: { holder: Holder }) =>
    each(
      outer.filter(({ id }) => id !== to.id),
      (item) => transfer(item, to, { keep_visibility: true }),
    );
  const move = () =>
    void openDialog(t("Move {things}", { things }), () => (
      <Form submit={t("Move")} onSubmit={moveTo}>
        <HolderField label={t("To")} />
        <small>{t("What is hidden stays hidden.")}</small>
      </Form>
    ));
  const hide = () =>
    void openDialog(t("Hide {things}", { things }), () => (
      <Form submit={t("Hide")} onSubmit={({ visibility }: { visibility: number }) => show(visibility)}>
        <VisibilityField initial={0} holder={holder} />
      </Form>
    ));
  const remove = async () => {
    if (
      await confirm(
        t("Delete {things}?", { things }),
        t("What they hold is deleted too. {can_be_undone}", { can_be_undone: CAN_BE_UNDONE }),
        t("Delete"),
      )
    )
      await each(outer, ({ id }) => api.delete(withQuery(`/items/${id}`, { contents: "delete" })));
  };
  return (
    <SelectionBar selection={selection}>
      <Button small icon={Move} onClick={move}>
        {t("Move…")}
      </Button>
      <Button small icon={EyeOff} onClick={hide}>
        {t("Hide…")}
      </Button>
      <Button small icon={Eye} onClick={() => show(PLAIN_SIGHT)}>
        {t("Reveal")}
      </Button>
      <Button
        small
        icon={Copy}
        onClick={() => each(outer, ({ id }) => api.post(`/items/${id}/duplicate`, {}))}
      >
        {t("Duplicate")}
      </Button>
      <Button small icon={Trash2} onClick={remove}>
        {t("Delete…")}
      </Button>
    </SelectionBar>
  );
}
