import { api } from "../../api/http";
import type { Character } from "../../api/types";
import { t } from "../../language";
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
    if (!amount) throw new Error(t("Say how much."));
    const usual = Number(sign) > 0 ? t("Given by the GM") : t("Taken by the GM");
    return api.post(`/characters/${id}/adjustments`, {
      money: Number(sign) * amount,
      reason: reason ?? usual,
    });
  };
  const directions = [
    { value: "1", label: t("Give money") },
    { value: "-1", label: t("Take money") },
  ];
  openDialog(t("{name}'s purse", { name }), () => (
    <Form submit={t("Apply")} onSubmit={adjust}>
      <SelectField name="sign" label={t("Give or take")} options={directions} />
      <MoneyField name="amount" label={t("Amount")} />
      <LedgerNote name="reason" placeholder={t("Bounty for the wolves")} />
    </Form>
  ));
}
