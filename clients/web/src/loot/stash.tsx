import { t } from "../language";
import { dropTarget } from "../table/drag";
import { ItemTree } from "../table/item-tree";
import type { Seat } from "../table/seat";
import { Button } from "../ui";
import { hasLoot, stashesOf, takeAll } from "./taking";

/** The stashes of a character's groups, which it reaches wherever it stands. */
export function Stashes({ seat }: { seat: Seat }) {
  return (
    <>
      {stashesOf(seat).map((group) => {
        const holder = { type: "group", id: group.id } as const;
        const items = seat.world.heldBy("group", group.id);
        const title = t("Stash of {name}", { name: group.name });
        return (
          <section key={group.id} class="gear-part" aria-label={title} {...dropTarget(holder)}>
            <div class="row">
              <h3 class="eyebrow grow">{title}</h3>
              {!seat.readOnly && hasLoot(seat, holder) && (
                <Button small onClick={() => takeAll(seat, holder)}>
                  {t("Take all")}
                </Button>
              )}
              <Button small onClick={async () => (await import("./dialogs")).openStashLog(group)}>
                {t("Log")}
              </Button>
            </div>
            {items.length ? (
              <ItemTree seat={seat} label={title} items={items} />
            ) : (
              <small>{t("Empty. Every member reaches it, from anywhere.")}</small>
            )}
            {group.stash === "deposit_only" && <small>{t("Only the GM takes things out.")}</small>}
          </section>
        );
      })}
    </>
  );
}
