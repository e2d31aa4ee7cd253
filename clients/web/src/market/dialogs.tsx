import { api } from "../api/http";
import type { Character, Item } from "../api/types";
import { money } from "../format";
import { t } from "../language";
import type { Seat } from "../table/seat";
import { Form, MoneyField, NumberField, openDialog, toast } from "../ui";

export function openSellDialog({ world }: Seat, item: Item) {
  const sell = async ({ price, quantity }: { price: number | null; quantity?: number }) => {
    if (price === null) throw new Error(t("Name a price, even if it is 0."));
    await api.post(`${world.path}/marketplace/listings`, { item_id: item.id, price, quantity });
    toast(t("{name} is on the market.", { name: item.name }));
  };
  const isStack = item.quantity > 1;
  openDialog(t("Sell {name}", { name: item.name }), () => (
    <Form submit={t("Put on the market")} onSubmit={sell}>
      {isStack && (
        <NumberField
          name="quantity"
          label={t("How many")}
          required
          min={1}
          max={item.quantity}
          initial={item.quantity}
        />
      )}
      <MoneyField
        name="price"
        label={isStack ? t("Price for the lot") : t("Price")}
        hint={t("It waits at the market until someone buys it or you take it back.")}
      />
    </Form>
  ));
}

export function openPayDialog({ world, character }: Seat, payee: Character) {
  const purse = money(world.get("sheets", character.sheet_id)?.purse ?? 0, world.info.coins);
  const pay = ({ amount }: { amount: number | null }) => {
    if (!amount) throw new Error(t("Say how much to pay."));
    return api.post(`/characters/${character.id}/payments`, { to_character_id: payee.id, amount });
  };
  openDialog(t("Pay {name}", { name: payee.name }), () => (
    <Form submit={t("Pay")} onSubmit={pay}>
      <MoneyField
        name="amount"
        label={t("Amount")}
        hint={t("{name} has {purse}.", { name: character.name, purse })}
      />
    </Form>
  ));
}
