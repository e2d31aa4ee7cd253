import { ReceiptText, Wallet as WalletIcon } from "lucide-preact";
import { useState } from "preact/hooks";
import { withQuery } from "../api/http";
import type { Character, LedgerLine } from "../api/types";
import { useResource } from "../api/use-resource";
import { arenaOf } from "../arena/types";
import { count, dateAndTime, humanize, money, stackName } from "../format";
import { plural, rich, t } from "../language";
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
  trade_sale: t("Sale"),
  trade_purchase: t("Purchase"),
  trade_listing: t("Put up for sale"),
  trade_delisting: t("Taken off the market"),
  admin_adjustment: t("By the GM"),
  system_reward: t("Reward"),
  factory_reservation: t("Set aside|done"),
  factory_return: t("Taken back"),
  factory_consumption: t("Used in crafting"),
  craft_result: t("Crafted"),
  consumption: t("Used up"),
  transfer: t("Changed hands"),
  rollback: t("Time turned back"),
};

const ledgerOf = ({ id }: Character) => `/characters/${id}/ledger?section=main` as const;

export function openLedger(character: Character) {
  openDialog(t("Ledger of {name}", { name: character.name }), () => (
    <LedgerPage path={`${ledgerOf(character)}&asset=all`} />
  ));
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
    <Panel title={t("Wallet")} icon={WalletIcon} actions={<SwitchCharacter />}>
      <div class="balance">
        <small class="truncate">{t("{name} can spend", { name: character.name })}</small>
        <strong>{money(sheet?.purse ?? 0, coins)}</strong>
        {!!sheet?.stamps && arenaOf(world).enabled && (
          <small>
            {t("and {things} for the arena", {
              things: plural(sheet.stamps, "{count} stamp", "{count} stamps"),
            })}
          </small>
        )}
      </div>
      {pending.map(({ id, price, item_name, quantity }) => (
        <p key={id}>
          {rich("{price} is held for {thing} until the GM decides.", {
            price: <span class="price">{money(price, coins)}</span>,
            thing: stackName(item_name, quantity),
          })}
        </p>
      ))}
      <Loaded resource={recent}>{({ items }) => <Lines lines={items} />}</Loaded>
      <Button small icon={ReceiptText} onClick={() => openLedger(character)}>
        {t("All gains and losses")}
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
            <Empty icon={ReceiptText} title={t("Nothing gained or lost yet")} />
          )}
          {next_cursor &&
            (wantsMore ? (
              <LedgerPage path={path} cursor={next_cursor} />
            ) : (
              <Button onClick={() => setWantsMore(true)}>{t("Earlier")}</Button>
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
        ? plural(size, "{count} stamp", "{count} stamps")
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
