/** A shop's lines and terms. A new shop gets a new NPC to keep it. */
import { RefreshCw, Trash2, X } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Character, Definition, LineInput, Place, ShopFront } from "../../api/types";
import { useResource } from "../../api/use-resource";
import { count, money, stackName } from "../../format";
import { t } from "../../language";
import { useLive, useWorld } from "../../live/hooks";
import { byName, type World } from "../../live/world";
import { shopOf } from "../../trade/entrances";
import {
  Button,
  CheckField,
  confirm,
  Form,
  IconButton,
  MoneyField,
  NumberField,
  openDialog,
  SelectField,
  TextField,
  toast,
} from "../../ui";
import { Basket } from "../catalogue/basket";
import { optionsOf } from "../parts/fields";
import { Caption, Folded } from "../parts/layout";

type Line = LineInput & { quantity: number | null };

interface Values
  extends Required<Pick<ShopFront, "open" | "buys" | "sell_percent" | "buy_percent" | "max_discount">> {
  name: string;
  from_purse: boolean;
  every_days: number | null;
  loot_table_id?: string | null;
  stock_list_id?: string | null;
  [discount: `discount ${string}`]: number | null;
}

const BUYS = [
  { value: "anything", label: t("Anything with a price") },
  { value: "stocked", label: t("Only what it stocks") },
  { value: "nothing", label: t("Nothing") },
];

export async function openShopEditor(world: World, keeper: Character) {
  const old = shopOf(world, keeper) && (await api.get(`/characters/${keeper.id}/shop`));
  const editor = (close: () => void) => <Editor keeperId={keeper.id} old={old} close={close} />;
  openDialog(t("{name}'s shop", { name: keeper.name }), editor, { wide: true });
}

export function openNewShop(place: Place) {
  openDialog(
    t("New shop in {name}", { name: place.name }),
    (close) => <Editor placeId={place.id} close={close} />,
    {
      wide: true,
    },
  );
}

function Editor(props: { keeperId?: string; placeId?: string; old?: ShopFront; close: () => void }) {
  const { keeperId, placeId = "", old, close } = props;
  const world = useWorld();
  const [lines, setLines] = useState<Line[]>(old?.lines ?? []);
  // Kept, so that saving again after a refusal makes no second keeper.
  const made = useRef<{ sheetId?: string; keeperId?: string }>({ keeperId }).current;
  const discounts = old?.discounts ?? {};
  const customers = world.list("characters").filter(({ id, type }) => type === "PC" || id in discounts);
  const save = async (values: Values) => {
    const { open, buys, sell_percent, buy_percent, every_days, loot_table_id } = values;
    if (loot_table_id && !every_days) throw new Error(t("Say every how many days the shop restocks."));
    if (!made.keeperId) {
      made.sheetId ??= (await api.post(`${world.path}/sheets`, { name: values.name })).id;
      const npc = { sheet_id: made.sheetId, type: "NPC", current_place_id: placeId } as const;
      made.keeperId = (await api.post(`${world.path}/characters`, npc)).id;
    }
    await api.put(`/characters/${made.keeperId}/shop`, {
      open,
      buys,
      sell_percent,
      buy_percent,
      max_discount: values.max_discount ?? 0,
      unlimited_money: !values.from_purse,
      discounts: Object.fromEntries(
        customers.map(({ id }) => [id, values[`discount ${id}`] ?? 0]).filter(([, off]) => off),
      ),
      restock: every_days ? { every_days, loot_table_id } : null,
      lines,
      stock_list_id: values.stock_list_id,
    });
  };
  const restock = async () => {
    await api.post(`/characters/${keeperId}/shop/restock`, {});
    toast(t("The shop is restocked, as it was last saved."));
  };
  const remove = async () => {
    if (
      !(await confirm(
        t("Remove this shop?"),
        t("Its keeper stays, and gets the special things that it bought."),
        t("Remove"),
      ))
    )
      return;
    await api.delete(`/characters/${keeperId}/shop`);
    close();
  };
  const actions = old && (
    <>
      <IconButton icon={Trash2} label={t("Remove the shop")} onClick={remove} />
      <Button icon={RefreshCw} onClick={restock}>
        {t("Restock now")}
      </Button>
    </>
  );
  const note = (line: Line, { price, bundle }: Definition) => {
    const ware = old?.wares[old.lines?.indexOf(line as never) ?? -1];
    const left = world.get("stock", ware?.id)?.quantity;
    const amount = line.price ?? price;
    const cost = amount === null ? t("No price") : money(amount, world.info.coins);
    return [
      bundle && amount !== null ? t("{cost} for {count}", { cost, count: count(bundle) }) : cost,
      left != null && t("{count} left", { count: count(left) }),
      line.hidden && t("Hidden"),
      line.service && t("A service"),
    ]
      .filter(Boolean)
      .join(" · ");
  };
  const tables = optionsOf(world.list("loot_tables"));
  const stockLists = world.list("loot_tables").filter(({ name }) => /^stock\b/i.test(name));
  const otherTables = world.list("loot_tables").filter((table) => !stockLists.includes(table));
  return (
    <Form submit={old ? t("Save") : t("Open the shop")} onSubmit={save} actions={actions}>
      {!keeperId && (
        <TextField
          name="name"
          label={t("Shopkeeper's name")}
          required
          placeholder={t("Hesper the chandler")}
        />
      )}
      <Basket<Line>
        label={t("Wares")}
        lines={lines}
        onChange={setLines}
        newLine={({ item_key, category }) => ({
          item_key,
          quantity: null,
          service: category?.toLowerCase() === "service",
        })}
        noQuantity={t("Endless")}
        note={note}
        more={(line, change, definition) => (
          <LineOptions line={line} change={change} definition={definition} />
        )}
      />
      {tables.length > 0 && (
        <SelectField
          name="stock_list_id"
          label={t("Add the wares of a stock list")}
          hint={t("Any loot table will do. It is rolled once, when you save.")}
          options={[{ value: "", label: t("None") }, ...optionsOf(stockLists), ...optionsOf(otherTables)]}
        />
      )}
      {old && <OtherWares keeperId={old.character_id} />}
      <Folded title={t("Prices, buying and restocking")}>
        <div class="stack">
          <CheckField name="open" label={t("Open for business")} initial={old?.open ?? true} />
          <div class="columns">
            <NumberField
              name="sell_percent"
              label={t("Sells at, in % of the catalogue")}
              required
              min={0}
              initial={old?.sell_percent ?? 100}
            />
            <NumberField
              name="buy_percent"
              label={t("Buys at, in % of the catalogue")}
              hint={t("It never pays more than it asks.")}
              required
              min={0}
              initial={old?.buy_percent ?? 50}
            />
            <SelectField name="buys" label={t("It buys")} options={BUYS} initial={old?.buys} />
            <NumberField
              name="max_discount"
              label={t("Its keeper may take off, in %")}
              hint={t("For an agent that plays the keeper, and haggles.")}
              min={0}
              max={100}
              initial={old?.max_discount ?? 0}
            />
          </div>
          <CheckField
            name="from_purse"
            label={t("It pays from its keeper's purse")}
            hint={t("Otherwise it never runs out of money.")}
            initial={old?.unlimited_money === false}
          />
          <div class="columns">
            <NumberField
              name="every_days"
              label={t("Days between restockings")}
              min={1}
              placeholder={t("Never")}
              initial={old?.restock?.every_days}
            />
            {tables.length > 0 && (
              <SelectField
                name="loot_table_id"
                label={t("Changing goods from")}
                options={[{ value: "", label: t("No loot table") }, ...tables]}
                initial={old?.restock?.loot_table_id}
              />
            )}
          </div>
        </div>
      </Folded>
      {customers.length > 0 && (
        <Folded title={t("Discounts")}>
          <p class="muted">
            {t(
              "If a discount brings a price below what the shop pays, a friend can sell the thing back at a profit.",
            )}
          </p>
          <div class="columns">
            {customers.toSorted(byName).map(({ id, name }) => (
              <NumberField
                key={id}
                name={`discount ${id}`}
                label={t("% off for {name}", { name })}
                min={0}
                max={100}
                placeholder="0"
                initial={discounts[id]}
              />
            ))}
          </div>
        </Folded>
      )}
    </Form>
  );
}

function LineOptions(props: { line: Line; change: (fields: Partial<Line>) => void; definition: Definition }) {
  const { line, change, definition } = props;
  const name = (field: string) => `${field} ${line.item_key}`;
  return (
    <>
      <MoneyField
        name={name("price")}
        label={definition.bundle ? t("Price for {count}", { count: count(definition.bundle) }) : t("Price")}
        hint={t("Leave it empty to follow the catalogue.")}
        initial={line.price}
        onChange={(price) => change({ price })}
      />
      <CheckField
        name={name("hidden")}
        label={t("Hidden from players")}
        initial={line.hidden}
        onChange={(hidden) => change({ hidden })}
      />
      <CheckField
        name={name("service")}
        label={t("A service, which hands over nothing")}
        initial={line.service}
        onChange={(service) => change({ service })}
      />
    </>
  );
}

/** What customers sold and the table brought. Taking one off acts at once. */
function OtherWares({ keeperId }: { keeperId: string }) {
  const front = useLive(useResource(`/characters/${keeperId}/shop`), [
    "shop.deal",
    "shop.updated",
    "shop.restocked",
  ]);
  const wares = front.data?.wares.filter(({ source }) => source !== "line") ?? [];
  if (!wares.length) return null;
  return (
    <Folded title={t("Also on the shelves ({count})", { count: count(wares.length) })}>
      <ul aria-label={t("Also on the shelves")}>
        {wares.map(({ id, name, quantity, source }) => (
          <li key={id} class="list-row">
            <Caption name={stackName(name, quantity ?? 1)}>
              {source === "table" ? t("From the loot table") : t("Bought from a customer")}
            </Caption>
            <IconButton
              small
              icon={X}
              label={t("Take {name} off the shelves", { name })}
              onClick={() => api.delete(`/characters/${keeperId}/shop/wares/${id}`)}
            />
          </li>
        ))}
      </ul>
    </Folded>
  );
}
