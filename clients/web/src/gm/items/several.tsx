/** What a GM can do with several items at once. */
import { Copy, Eye, EyeOff, Move, Trash2 } from "lucide-preact";
import { api, withQuery } from "../../api/http";
import type { Holder, Item } from "../../api/types";
import { plural } from "../../format";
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
  const things = plural(chosen.length, "thing");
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
    void openDialog(`Move ${things}`, () => (
      <Form submit="Move" onSubmit={moveTo}>
        <HolderField label="To" />
        <small>What is hidden stays hidden.</small>
      </Form>
    ));
  const hide = () =>
    void openDialog(`Hide ${things}`, () => (
      <Form submit="Hide" onSubmit={({ visibility }: { visibility: number }) => show(visibility)}>
        <VisibilityField initial={0} holder={holder} />
      </Form>
    ));
  const remove = async () => {
    if (await confirm(`Delete ${things}?`, `What they hold is deleted too. ${CAN_BE_UNDONE}`, "Delete"))
      await each(outer, ({ id }) => api.delete(withQuery(`/items/${id}`, { contents: "delete" })));
  };
  return (
    <SelectionBar selection={selection}>
      <Button small icon={Move} onClick={move}>
        Move…
      </Button>
      <Button small icon={EyeOff} onClick={hide}>
        Hide…
      </Button>
      <Button small icon={Eye} onClick={() => show(PLAIN_SIGHT)}>
        Reveal
      </Button>
      <Button
        small
        icon={Copy}
        onClick={() => each(outer, ({ id }) => api.post(`/items/${id}/duplicate`, {}))}
      >
        Duplicate
      </Button>
      <Button small icon={Trash2} onClick={remove}>
        Delete…
      </Button>
    </SelectionBar>
  );
}
