import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { byName } from "../../live/world";
import { openDialog, SearchList } from "../../ui";
import { holderInWords, nameIn, nesting } from "./holders";
import { ItemRow } from "./list";

export function openFinder() {
  openDialog(t("Every item in the world"), () => <Finder />);
}

function Finder() {
  const world = useWorld();
  const rows = world
    .list("items")
    .toSorted(byName)
    .map((item) => {
      const holders = nesting(world, item).map(({ holder }) => holderInWords(holder, nameIn(world)));
      return {
        item,
        note: t("In {name}", {
          name: holders.reduce((inner, outer) => t("{inner}, in {outer}", { inner, outer })),
        }),
      };
    });
  return (
    <SearchList
      label={t("Items")}
      rows={rows}
      rowKey={({ item }) => item.id}
      text={({ item, note }) => [item.name, item.identity?.name, note]}
      empty={<p class="blank">{t("There are no items yet.")}</p>}
    >
      {(row) => <ItemRow {...row} depth={0} />}
    </SearchList>
  );
}
