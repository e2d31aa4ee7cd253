import { api } from "../../api/http";
import type { Character } from "../../api/types";
import { Form, MoneyField, openDialog, SelectField, TextField } from "../../ui";
import type { Values } from "../../ui/form";

export function openAdjustment({ id, name }: Character) {
  const adjust = ({ sign, amount, reason }: Values) => {
    if (!amount) throw new Error("Say how much.");
    const usual = sign > 0 ? "Given by the GM" : "Taken by the GM";
    return api.post(`/characters/${id}/adjustments`, { money: sign * amount, reason: reason ?? usual });
  };
  const directions = [
    { value: "1", label: "Give money" },
    { value: "-1", label: "Take money" },
  ];
  openDialog(`${name}'s purse`, () => (
    <Form submit="Apply" onSubmit={adjust}>
      <SelectField name="sign" label="Give or take" options={directions} />
      <MoneyField name="amount" label="Amount" />
      <TextField
        name="reason"
        label="Note for the ledger"
        placeholder="Bounty for the wolves"
        hint="Players never see it."
      />
    </Form>
  ));
}
