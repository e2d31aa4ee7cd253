import { ReceiptText, Wallet as WalletIcon } from "lucide-preact";
import { useState } from "preact/hooks";
import { withQuery } from "../api/http";
import type { Character, LedgerLine } from "../api/types";
import { useResource } from "../api/use-resource";
import { arenaOf } from "../arena/types";
import { count, dateAndTime, humanize, money, plural, stackName } from "../format";
import { type EventPattern, useLive, useWorld } from "../live/hooks";
import { SwitchCharacter } from "../table/page";
import type { Seat } from "../table/seat";
import { Button, Empty, Loaded, openDialog, Panel } from "../ui";

const RECENT_LINES = 5;
const LINES_A_PAGE = 50;
const CHANGING_EVENTS: EventPattern[] = [
  "item.*",
  "sheet.*",
  "character.*",
  "payment.*",
  "trade.*",
  "listing.*",
  "reservation.*",
  "match.finished",
];

const REASONS: Record<string, string> = {
  trade_sale: "Sale",
  trade_purchase: "Purchase",
  trade_listing: "Put up for sale",
  trade_delisting: "Taken off the market",
  admin_adjustment: "By the GM",
  system_reward: "Reward",
  factory_reservation: "Set aside",
  factory_return: "Taken back",
  factory_consumption: "Used in crafting",
  craft_result: "Crafted",
  consumption: "Used up",
  transfer: "Changed hands",
  rollback: "Time turned back",
};

const ledgerOf = ({ id }: Character) => `/characters/${id}/ledger?section=main` as const;

export function openLedger(character: Character) {
  openDialog(`Ledger of ${character.name}`, () => <LedgerPage path={`${ledgerOf(character)}&asset=all`} />);
}

export function Wallet({ seat: { world, character } }: { seat: Seat }) {
  const { coins } = world.info;
  const sheet = world.get("sheets", character.sheet_id);
  const pending = world.list("trades").filter(({ buyer_id }) => buyer_id === character.id);
  const recent = useLive(
    useResource(`${ledgerOf(character)}&asset=money&limit=${RECENT_LINES}`),
    CHANGING_EVENTS,
  );
  return (
    <Panel title="Wallet" icon={WalletIcon} actions={<SwitchCharacter />}>
      <div class="balance">
        <small class="truncate">{character.name} can spend</small>
        <strong>{money(sheet?.purse ?? 0, coins)}</strong>
        {!!sheet?.stamps && arenaOf(world).enabled && (
          <small>{`and ${plural(sheet.stamps, "stamp")} for the arena`}</small>
        )}
      </div>
      {pending.map(({ id, price, item_name, quantity }) => (
        <p key={id}>
          <span class="price">{money(price, coins)}</span> is held for {stackName(item_name, quantity)} until
          the GM decides.
        </p>
      ))}
      <Loaded resource={recent}>{({ items }) => <Lines lines={items} />}</Loaded>
      <Button small icon={ReceiptText} onClick={() => openLedger(character)}>
        All gains and losses
      </Button>
    </Panel>
  );
}

function LedgerPage({ path, cursor }: { path: `/characters/${string}/ledger?${string}`; cursor?: string }) {
  const page = useResource(withQuery(path, { limit: LINES_A_PAGE, cursor }));
  const [wantsMore, setWantsMore] = useState(false);
  return (
    <Loaded resource={page}>
      {({ items, next_cursor }) => (
        <>
          {items.length ? (
            <Lines lines={items} />
          ) : (
            <Empty icon={ReceiptText} title="Nothing gained or lost yet" />
          )}
          {next_cursor &&
            (wantsMore ? (
              <LedgerPage path={path} cursor={next_cursor} />
            ) : (
              <Button onClick={() => setWantsMore(true)}>Earlier</Button>
            ))}
        </>
      )}
    </Loaded>
  );
}

function Lines({ lines }: { lines: LedgerLine[] }) {
  const { coins } = useWorld().info;
  const amountOf = ({ asset, name }: LedgerLine, size: number) =>
    asset === "money"
      ? money(size, coins)
      : asset === "stamps"
        ? plural(size, "stamp")
        : `${count(size)} ${name}`;
  return (
    <ul class="ledger">
      {lines.map((line) => (
        <li class="row">
          <span class="grow">
            {line.comment ?? REASONS[line.operation_type] ?? humanize(line.operation_type)}
            <small class="truncate">{dateAndTime(line.at)}</small>
          </span>
          <strong class={line.quantity_change > 0 ? "gain" : ""}>
            {line.quantity_change > 0 ? "+" : "−"}
            {amountOf(line, Math.abs(line.quantity_change))}
          </strong>
        </li>
      ))}
    </ul>
  );
}
