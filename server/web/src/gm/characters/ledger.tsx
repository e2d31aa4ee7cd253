/** The latest changes to what a character owns, with the reason for each. */
import type { Character, Page } from "../../api/types";
import { useResource } from "../../api/use-resource";
import { count, dateAndTime, humanize, money } from "../../format";
import { useLive, useWorld } from "../../live/hooks";
import { Loaded, openDialog, SearchList } from "../../ui";
import { Caption } from "../parts/layout";

const MOST_LINES = 500;
const SECTIONS = { main: "", factory: " (reserved)", trade: " (at market)" };

interface Line {
  at: string;
  asset: "item" | "money" | "stamps";
  section: keyof typeof SECTIONS;
  name: string | null;
  quantity_change: number;
  operation_type: string;
  comment: string | null;
}

export function openLedger({ id, name }: Character) {
  openDialog(`${name}'s ledger`, () => <Ledger characterId={id} />);
}

function Ledger({ characterId }: { characterId: string }) {
  const { coins } = useWorld().info;
  const path = `/characters/${characterId}/ledger?asset=all&limit=${MOST_LINES}`;
  const ledger = useLive(useResource<Page<Line>>(path), ["*"]);
  const worded = (line: Line, at: number) => {
    const change = Math.abs(line.quantity_change);
    return {
      key: String(at),
      what: (line.name ?? humanize(line.asset)) + SECTIONS[line.section],
      why: `${line.comment ?? humanize(line.operation_type)} · ${dateAndTime(line.at)}`,
      isGain: line.quantity_change > 0,
      amount: line.asset === "money" ? money(change, coins) : count(change),
    };
  };
  return (
    <Loaded resource={ledger}>
      {({ items, next_cursor }) => (
        <div class="stack">
          <SearchList
            label="The ledger"
            rows={items.map(worded)}
            rowKey={({ key }) => key}
            text={({ what, why }) => `${what} ${why}`}
            empty={<p class="blank">They have never owned anything.</p>}
          >
            {({ what, why, isGain, amount }) => (
              <div class="list-row">
                <Caption name={what}>{why}</Caption>
                <span class={isGain ? "amount gain" : "amount"}>
                  {isGain ? "+" : "−"}
                  {amount}
                </span>
              </div>
            )}
          </SearchList>
          {next_cursor && <small>These are the latest {MOST_LINES} lines. History goes further back.</small>}
        </div>
      )}
    </Loaded>
  );
}
