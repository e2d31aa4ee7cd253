/** What a character has set aside for a craft. The GM says what comes of it. */
import { useState } from "preact/hooks";
import { api } from "../../api/http";
import type { Character, Definition, Lot, Reservation } from "../../api/types";
import { stackName } from "../../format";
import { rich, t } from "../../language";
import { useWorld } from "../../live/hooks";
import { Button, Form, NumberField, openDialog } from "../../ui";
import { DefinitionChoice, DefinitionPicker } from "../catalogue/list";
import { Caption, Part } from "../parts/layout";

export const lotsInWords = (lots: Lot[]) =>
  lots.map(({ name, quantity }) => stackName(name, Math.abs(quantity))).join(", ");

const pathOf = ({ character_id, operation_id }: Reservation) =>
  `/characters/${character_id}/reservations/${encodeURIComponent(operation_id)}` as const;

export function Reservations({ character }: { character: Character }) {
  const open = useWorld()
    .list("reservations")
    .filter(({ character_id }) => character_id === character.id);
  if (!open.length) return null;
  return (
    <Part title={t("Set aside for crafting")}>
      <ul>
        {open.map((reservation) => (
          <li key={reservation.id} class="list-row">
            <Caption name={reservation.operation_id}>{lotsInWords(reservation.reserved_items)}</Caption>
            <Button small onClick={() => api.post(`${pathOf(reservation)}/return`, {})}>
              {t("Give back")}
            </Button>
            <Button
              small
              onClick={() =>
                void openDialog(t("Finish the craft"), () => <Craft reservation={reservation} />)
              }
            >
              {t("Finish…")}
            </Button>
          </li>
        ))}
      </ul>
    </Part>
  );
}

function Craft({ reservation }: { reservation: Reservation }) {
  // Null once the GM has said that nothing comes of it.
  const [result, setResult] = useState<Definition | null>();
  const finish = ({ quantity }: { quantity: number }) =>
    api.post(`${pathOf(reservation)}/consume`, {
      results: result ? [{ item_key: result.item_key, quantity }] : [],
    });
  return (
    <div class="stack">
      <p>
        {rich("This uses up {things}.", {
          things: <strong>{lotsInWords(reservation.reserved_items)}</strong>,
        })}{" "}
        {result === null ? t("Nothing comes of it.") : t("What comes of it?")}
      </p>
      {result === undefined ? (
        <>
          <DefinitionPicker onPick={setResult} />
          <Button onClick={() => setResult(null)}>{t("Nothing: the craft fails")}</Button>
        </>
      ) : (
        <Form submit={t("Finish")} onSubmit={finish}>
          {result && <DefinitionChoice definition={result} onChange={() => setResult(undefined)} />}
          {result && <NumberField name="quantity" label={t("How many")} required min={1} initial={1} />}
        </Form>
      )}
    </div>
  );
}
