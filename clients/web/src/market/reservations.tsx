import { Anvil, PackageOpen, Plus } from "lucide-preact";
import { api, randomId } from "../api/http";
import type { Item } from "../api/types";
import { count, humanize, stackName } from "../format";
import { t } from "../language";
import type { Seat } from "../table/seat";
import { Button, Empty, Form, NumberField, openDialog, Panel, TextField } from "../ui";

export function Reservations({ seat }: { seat: Seat }) {
  const { world, character } = seat;
  const path = `/characters/${character.id}/reservations` as const;
  const reservations = world.list("reservations").filter(({ character_id }) => character_id === character.id);
  const add = (
    <Button small icon={Plus} onClick={() => openReserveDialog(seat, path)}>
      {t("Set aside")}
    </Button>
  );
  return (
    <Panel title={t("Crafting")} icon={Anvil} actions={add}>
      {!reservations.length && (
        <small>{t("Set ingredients aside here, and the GM turns them into what you make.")}</small>
      )}
      {reservations.map(({ id, operation_id: name, reserved_items }) => (
        <div key={id} class="row">
          <p class="grow">
            <strong class="truncate">{name}</strong>
            <small>{reserved_items.map((lot) => stackName(lot.name, lot.quantity)).join(", ")}</small>
          </p>
          <Button
            small
            label={t("Take back {name}", { name })}
            onClick={() => api.post(`${path}/${encodeURIComponent(name)}/return`, {})}
          >
            {t("Take back")}
          </Button>
        </div>
      ))}
    </Panel>
  );
}

/** What the bag holds of the catalogue, with the stacks of each variant summed. */
function ingredients({ world, character }: Seat): Item[] {
  const byVariant = new Map<string, Item>();
  for (const item of world.heldBy("character_bag", character.id).filter(({ item_key }) => item_key)) {
    const variant = JSON.stringify([item.item_key, item.collection, item.quality_level]);
    byVariant.set(variant, { ...item, quantity: item.quantity + (byVariant.get(variant)?.quantity ?? 0) });
  }
  return [...byVariant.values()];
}

function openReserveDialog(seat: Seat, path: `/characters/${string}/reservations`) {
  const stock = ingredients(seat);
  const reserve = (values: Record<string, string | number | null>) => {
    const items = stock
      .flatMap(({ id, item_key, collection, quality_level }) =>
        item_key ? { item_key, collection, quality_level, quantity: Number(values[id] ?? 0) } : [],
      )
      .filter(({ quantity }) => quantity);
    if (!items.length) throw new Error(t("Say how many of at least one ingredient."));
    // An id holds no slash and is used only once, but one may brew the same potion every evening.
    const purpose = String(values.purpose).replaceAll("/", "-").trim();
    return api.post(path, { operation_id: `${purpose} #${randomId().slice(0, 4)}`, items });
  };
  const labelOf = ({ name, quality_level, collection }: Item) =>
    [name, ...[quality_level, collection].flatMap((code) => (code ? humanize(code) : []))].join(", ");
  openDialog(t("Set ingredients aside"), () =>
    stock.length ? (
      <Form submit={t("Set aside")} onSubmit={reserve}>
        <TextField
          name="purpose"
          label={t("What are you making?")}
          required
          placeholder={t("Healing draught")}
        />
        <div class="columns">
          {stock.map((item) => (
            <NumberField
              key={item.id}
              name={item.id}
              label={labelOf(item)}
              hint={t("{count} in the bag", { count: count(item.quantity) })}
              placeholder="0"
              min={0}
              max={item.quantity}
            />
          ))}
        </div>
      </Form>
    ) : (
      <Empty icon={PackageOpen} title={t("No ingredients in the bag")}>
        {t("Only things from the world's catalogue can be set aside.")}
      </Empty>
    ),
  );
}
