import { Anchor, Lock, Pencil, Weight } from "lucide-preact";
import { api, withQuery } from "../api/http";
import type { Body, Item, Ware } from "../api/types";
import { useFetched } from "../api/use-resource";
import { humanize, itemTitle, stackName, weightInWords } from "../format";
import { isSwitched, locale, t } from "../language";
import { useWorld } from "../live/hooks";
import { IconField } from "../pictures/icon-field";
import { PictureField } from "../pictures/upload";
import {
  Attributes,
  Badge,
  Button,
  Form,
  NumberField,
  openDialog,
  SelectField,
  TextArea,
  TextField,
} from "../ui";
import { ItemAvatar } from "./item-look";
import type { Destination } from "./item-menu";
import { inWords } from "./metadata";
import { freeBagSlot, move } from "./moves";
import { Prices } from "./prices";
import { carries, type Seat } from "./seat";

export function openSplitDialog(seat: Seat, item: Item, others: Destination[]) {
  const { id } = seat.character;
  const slot = freeBagSlot(seat);
  const newStack: Destination = {
    label: t("Keep apart in the bag"),
    to: { type: "character_bag", id, slot },
  };
  const choices = item.holder.type === "character_bag" && others.length > 1 ? [newStack, ...others] : others;
  const options = choices.map(({ label, to }) => ({ label, value: JSON.stringify(to) }));
  openDialog(t("Split {thing}", { thing: stackName(item.name, item.quantity) }), () => (
    <Form
      submit={t("Split")}
      onSubmit={({ to, quantity }: { to: string; quantity: number }) =>
        move(seat, item, JSON.parse(to), quantity)
      }
    >
      <NumberField
        name="quantity"
        label={t("How many")}
        required
        min={1}
        max={item.quantity}
        initial={Math.floor(item.quantity / 2)}
      />
      <SelectField name="to" label={t("And then")} options={options} />
    </Form>
  ));
}

/** A catalogue may have languages that the client lacks, so the browser's counts unless another was chosen. */
const READ_IN = isSwitched ? locale : navigator.language;

/** The catalogue's entry in the reader's language, where that differs from the world's. */
function Translation({ item: { item_key, collection, quality_level } }: { item: Ware }) {
  const world = useWorld();
  const path = `${world.path}/items/details` as const;
  const read = async () => {
    if (!item_key) return;
    const inLanguage = async (lang?: string) => {
      const items = [{ item_key, collection, quality_level }];
      return (await api.post(withQuery(path, { lang }), { items })).items[0];
    };
    const [mine, usual] = await Promise.all([inLanguage(READ_IN), inLanguage()]);
    return JSON.stringify(mine) === JSON.stringify(usual) ? undefined : mine;
  };
  const { data } = useFetched(item_key && path, read);
  if (!data) return null;
  return (
    <p class="ability prose" lang={READ_IN}>
      <strong>{data.name}</strong>
      {data.description}
    </p>
  );
}

/** Of one: its own weight, or else the catalogue's. */
function ItemWeight({ item: { item_key, weight: own } }: { item: Ware & Partial<Pick<Item, "weight">> }) {
  const world = useWorld();
  const path = `${world.path}/items/details` as const;
  const read = async () =>
    item_key ? (await api.post(path, { items: [{ item_key }] })).items[0]?.weight : null;
  const { data: defined } = useFetched(own == null && item_key ? path : null, read);
  const weight = own ?? defined;
  return weight == null ? null : <Badge icon={Weight}>{weightInWords(weight, world.info.weight_unit)}</Badge>;
}

export function ItemFacts({ item }: { item: Ware & Partial<Omit<Item, "icon">> }) {
  const kinds = [item.type, item.quality_level, item.collection].filter(
    (kind) => kind !== null && kind !== undefined,
  );
  return (
    <>
      {item.avatar_url?.startsWith("/pictures/") && <img class="item-picture" src={item.avatar_url} alt="" />}
      <div class="row wrap">
        <ItemAvatar item={item} size="large" />
        {kinds.map((kind) => (
          <Badge>{humanize(kind)}</Badge>
        ))}
        <ItemWeight item={item} />
        {item.container?.weightless && <Badge>{t("Its contents weigh nothing")}</Badge>}
        {item.fixed && <Badge icon={Anchor}>{t("Cannot be moved")}</Badge>}
        {item.container?.locked && (
          <Badge tone="warning" icon={Lock}>
            {t("Locked")}
          </Badge>
        )}
        {item.container?.capacity != null && (
          <Badge>{t("Holds {capacity}", { capacity: item.container.capacity })}</Badge>
        )}
      </div>
      <p class={item.description ? "prose" : "muted"}>
        {item.description || t("Nothing more meets the eye.")}
      </p>
      <Translation item={item} />
      <Attributes values={inWords(item.metadata)} />
      {item.capacities?.map((capacity) => (
        <Attributes values={capacity} />
      ))}
    </>
  );
}

export function openItemDetails(seat: Seat, item: Item) {
  openDialog(itemTitle(item, seat.world.info.coins), (close) => {
    const edit = () => {
      close();
      openItemEditor(item);
    };
    return (
      <div class="stack">
        <ItemFacts item={item} />
        <Prices seat={seat} item={item} />
        {!seat.readOnly && carries(seat, item) && (
          <div class="form-actions">
            <Button icon={Pencil} onClick={edit}>
              {t("Edit")}
            </Button>
          </div>
        )}
      </div>
    );
  });
}

function openItemEditor(item: Item) {
  openDialog(t("Edit {name}", { name: item.name }), () => (
    <Form<Body<"PATCH /items/{item_id}">>
      submit={t("Save")}
      onSubmit={(_, changed) => api.patch(`/items/${item.id}`, changed)}
    >
      <TextField name="name" label={t("Name")} required initial={item.name} />
      <TextArea name="description" label={t("Description")} initial={item.description} />
      <IconField initial={item.icon} />
      <PictureField initial={item.avatar_url} />
    </Form>
  ));
}
