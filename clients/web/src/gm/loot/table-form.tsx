/** The editor of a loot table. */
import { Coins, Dices, StickyNote, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Body, LootRow, LootTableView } from "../../api/types";
import { everydayCoins } from "../../format";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import {
  Button,
  CheckField,
  Form,
  IconButton,
  openDialog,
  SelectField,
  TextField,
  useFieldValue,
} from "../../ui";
import { NameField, optionsOf } from "../parts/fields";
import { DefinitionSearch, definitionNames } from "./goods";

type Mode = LootTableView["mode"];
type Coin = [code: string, value: number];

/** A row as it is typed. Money is typed in a coin of the GM's choice, and stored in the smallest. */
interface Typed {
  row: LootRow;
  odds: { weight: string; chance: string };
  quantity: string;
  amount: string;
  coinValue: number;
}

const numberOrDice = (text: string) => (/^\d+$/.test(text.trim()) ? Number(text) : text.trim());

/** `1200` as 12 gp, and `(2d6)*100` as 2d6 gp. */
function inLargestCoin(money: number | string, coins: Coin[]): Pick<Typed, "amount" | "coinValue"> {
  for (const [, value] of coins) {
    if (typeof money === "number" && money % value === 0)
      return { amount: `${money / value}`, coinValue: value };
    const dice = new RegExp(`^\\(([^()]*)\\)\\*${value}$`).exec(`${money}`)?.[1];
    if (dice) return { amount: dice, coinValue: value };
  }
  return { amount: `${money}`, coinValue: 1 };
}

function toTyped(row: LootRow, coins: Coin[]): Typed {
  return {
    row,
    odds: { weight: `${row.weight ?? 1}`, chance: `${row.chance ?? 100}` },
    quantity: `${row.quantity ?? 1}`,
    ...inLargestCoin(row.money ?? 0, coins),
  };
}

function toRow({ row, odds, quantity, amount, coinValue }: Typed): LootRow {
  const typed = numberOrDice(amount);
  const money =
    typeof typed === "number" ? typed * coinValue : coinValue === 1 ? typed : `(${typed})*${coinValue}`;
  return {
    ...row,
    weight: Number(odds.weight),
    chance: Number(odds.chance),
    quantity: numberOrDice(quantity),
    money: row.money == null ? undefined : money,
    disguise: row.disguise?.name ? row.disguise : undefined,
  };
}

export function openTableForm(table?: LootTableView) {
  openDialog(
    table ? t("Edit {name}", { name: table.name }) : t("New loot table"),
    () => <TableForm table={table} />,
    {
      wide: true,
    },
  );
}

function TableForm({ table }: { table?: LootTableView }) {
  const world = useWorld();
  const [mode, setMode] = useState<Mode>(table?.mode ?? "pick");
  const save = (values: Body<"POST /worlds/{world_id}/loot-tables">) => {
    if (!values.rows.length) throw new Error(t("Add at least one row."));
    const body = { unique: false, ...values, rolls: numberOrDice(`${values.rolls}`) };
    return table ? api.patch(`/loot-tables/${table.id}`, body) : api.post(`${world.path}/loot-tables`, body);
  };
  const modes = [
    { value: "pick", label: t("Draws rows at random") },
    { value: "each", label: t("Gives every row, by its chance") },
  ];
  return (
    <Form submit={table ? t("Save") : t("Create table")} onSubmit={save}>
      <NameField initial={table?.name} placeholder={t("Goblin pockets")} />
      <div class="columns">
        <SelectField
          name="mode"
          label={t("A roll")}
          options={modes}
          initial={mode}
          onChange={(value) => setMode(value as Mode)}
        />
        <TextField
          name="rolls"
          label={t("How many times")}
          hint={t("A number, or dice such as 1d4.")}
          required
          initial={`${table?.rolls ?? 1}`}
        />
      </div>
      {mode === "pick" && <CheckField name="unique" label={t("No row twice")} initial={table?.unique} />}
      <Rows table={table} mode={mode} />
    </Form>
  );
}

function Rows({ table, mode }: { table?: LootTableView; mode: Mode }) {
  const world = useWorld();
  const coins = everydayCoins(world.info.coins);
  const [rows, setRows] = useFieldValue(
    "rows",
    (table?.rows ?? []).map((row) => toTyped(row, coins)),
    (all) => all.map(toRow),
  );
  const add = (row: LootRow) => setRows([...rows, toTyped(row, coins)]);
  const others = optionsOf(world.list("loot_tables").filter(({ id }) => id !== table?.id));
  const names = definitionNames(world);
  const total = rows.reduce((sum, { odds }) => sum + Number(odds.weight), 0) || 1;
  const draw = (typed: Typed, at: number) => {
    const { row, odds } = typed;
    const change = (part: Partial<Typed>) => setRows(rows.with(at, { ...typed, ...part }));
    const revise = (part: LootRow) => change({ row: { ...row, ...part } });
    const share = Math.round((1000 * Number(odds.weight)) / total) / 10;
    return (
      <fieldset class="loot-row inset" aria-label={t("Row {number}", { number: at + 1 })}>
        {row.item_key && <strong class="what">{names.get(row.item_key) ?? row.item_key}</strong>}
        {row.text != null && (
          <Box fills="what" label={t("Note")} value={row.text} onInput={(text) => revise({ text })} />
        )}
        {row.table_id && (
          <Choice
            fills="what"
            label={t("Table")}
            options={others}
            value={row.table_id}
            onInput={(table_id) => revise({ table_id })}
          />
        )}
        {row.money != null && (
          <>
            <Box
              fills="amount"
              label={t("Money")}
              value={typed.amount}
              onInput={(amount) => change({ amount })}
            />
            <Choice
              label={t("Coin")}
              options={coins.map(([label, value]) => ({ label, value: `${value}` }))}
              value={`${typed.coinValue}`}
              onInput={(value) => change({ coinValue: Number(value) })}
            />
          </>
        )}
        {row.item_key && (
          <Box
            fills="what"
            optional
            label={t("Unidentified as")}
            value={row.disguise?.name ?? ""}
            onInput={(name) => revise({ disguise: { ...row.disguise, name } })}
          />
        )}
        {(row.item_key || row.table_id || (row.quantity ?? 1) !== 1) && (
          <Box label={t("How many")} value={typed.quantity} onInput={(quantity) => change({ quantity })} />
        )}
        {mode === "pick" ? (
          <Box
            isNumber
            label={t("Odds ({share}%)", { share })}
            value={odds.weight}
            onInput={(weight) => change({ odds: { ...odds, weight } })}
          />
        ) : (
          <Box
            isNumber
            label={t("Chance, %")}
            value={odds.chance}
            onInput={(chance) => change({ odds: { ...odds, chance } })}
          />
        )}
        <IconButton
          small
          icon={X}
          label={t("Remove row {number}", { number: at + 1 })}
          onClick={() => setRows(rows.toSpliced(at, 1))}
        />
      </fieldset>
    );
  };
  return (
    <fieldset class="field">
      <legend>{t("Rows")}</legend>
      {rows.map(draw)}
      <DefinitionSearch onPick={({ item_key, bundle }) => add({ item_key, quantity: bundle })} />
      <div class="row wrap">
        <Button small icon={Coins} onClick={() => add({ money: `(1d6)*${coins[0]?.[1]}` })}>
          {t("Add money")}
        </Button>
        {others.length > 0 && (
          <Button small icon={Dices} onClick={() => add({ table_id: others[0]?.value })}>
            {t("Add a table")}
          </Button>
        )}
        <Button small icon={StickyNote} onClick={() => add({ text: "" })}>
          {t("Add a note")}
        </Button>
      </div>
      <small>{t("Money and how many can be dice, such as 2d6.")}</small>
    </fieldset>
  );
}

interface CellProps {
  label: string;
  value: string;
  /** Takes the room that is left in its row, as a name or as a shorter amount. */
  fills?: "what" | "amount";
  onInput: (value: string) => void;
}

function Box({
  label,
  value,
  fills,
  onInput,
  optional,
  isNumber,
}: CellProps & { optional?: boolean; isNumber?: boolean }) {
  return (
    <label class={fills}>
      <small>{label}</small>
      <input
        type={(isNumber ? "number" : "text") as "number"}
        min={0}
        step="any"
        required={!optional}
        value={value}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
    </label>
  );
}

function Choice({
  label,
  value,
  fills,
  onInput,
  options,
}: CellProps & { options: { value: string; label: string }[] }) {
  return (
    <label class={fills}>
      <small>{label}</small>
      <select value={value} onInput={(event) => onInput(event.currentTarget.value)}>
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
    </label>
  );
}
