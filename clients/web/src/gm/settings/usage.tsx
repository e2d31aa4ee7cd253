import { HardDrive } from "lucide-preact";
import { useResource } from "../../api/use-resource";
import { locale, t } from "../../language";
import { useWorld } from "../../live/hooks";
import { Loaded, Panel } from "../../ui";

const PARTS = [
  ["game", t("The game and its chat")],
  ["history", t("History and ledgers")],
  ["pictures", t("Pictures")],
  ["receipts", t("Recent answers, kept for retries")],
] as const;
const NEARLY_FULL = 0.9;

function sizeText(bytes: number): string {
  const power = Math.min(3, Math.max(1, Math.floor(Math.log2(bytes) / 10)));
  const size = (bytes / 1024 ** power).toLocaleString(locale, { maximumFractionDigits: 1 });
  return `${size} ${[t("KiB"), t("MiB"), t("GiB")][power - 1]}`;
}

const Share = ({ label, used, maximum }: { label: string; used: number; maximum: number }) => (
  <div>
    <div class="row wrap">
      <strong class="grow">{label}</strong>
      <span>{t("{size} of {size2}", { size: sizeText(used), size2: sizeText(maximum) })}</span>
    </div>
    <meter aria-label={label} value={used} max={maximum} high={NEARLY_FULL * maximum} />
  </div>
);

/** What the world stores, beside what the server allows. */
export function Usage() {
  const usage = useResource(`${useWorld().path}/usage`);
  return (
    <Panel title={t("Storage")} icon={HardDrive}>
      <Loaded resource={usage}>
        {({ used, maximum, parts, owner_used, owner_maximum, history_after }) => (
          <div class="stack">
            <Share label={t("Used by this world")} used={used} maximum={maximum} />
            <ul>
              {PARTS.map(([part, label]) => (
                <li key={part} class="row muted">
                  <span class="grow">{label}</span>
                  {sizeText(parts[part])}
                </li>
              ))}
            </ul>
            {owner_used !== null && (
              <Share label={t("Used by all your worlds")} used={owner_used} maximum={owner_maximum} />
            )}
            {Math.max(used / maximum, (owner_used ?? 0) / owner_maximum) > NEARLY_FULL && (
              <p class="note warning">
                {t(
                  "When it is full, players can still move things, but nothing can be added or said. To make room, delete pictures or other worlds, or ask whoever runs this server to drop old history. An exported world imports without its history.",
                )}
              </p>
            )}
            {history_after && (
              <p class="muted">
                {t("History up to {date} has been dropped.", {
                  date: new Date(history_after).toLocaleString(locale),
                })}
              </p>
            )}
          </div>
        )}
      </Loaded>
    </Panel>
  );
}
