import { api } from "../../api/http";
import type { Character } from "../../api/types";
import { Form, MoneyField, openDialog, SelectField } from "../../ui";

import { LedgerNote } from "../parts/fields";

export function openAdjustment({ id, name }: Character) {
  const adjust = ({
    sign,
    amount,
    reason,
  }: {
    sign: string;
    amount: number | null;
    reason: string | null;
  }) => {
    if (!amount) throw new Error("Say how much.");
    const usual = Number(sign) > 0 ? "Given by the GM" : "Taken by the GM";
    return api.post(`/characters/${id}/adjustments`, {
      money: Number(sign) * amount,
      reason: reason ?? usual,
    });
  };
  const directions = [
    { value: "1", label: "Give money" },
    { value: "-1", label: "Take money" },
  ];
  openDialog(`${name}'s purse`, () => (
    <Form submit="Apply" onSubmit={adjust}>
      <SelectField name="sign" label="Give or take" options={directions} />
      <MoneyField name="amount" label="Amount" />
      <LedgerNote name="reason" placeholder="Bounty for the wolves" />
    </Form>
  ));
}
