import { HardDrive } from "lucide-preact";
import { useResource } from "../../api/use-resource";
import { useWorld } from "../../live/hooks";
import { Loaded, Panel } from "../../ui";

const PARTS = [
  ["game", "The game and its chat"],
  ["history", "History and ledgers"],
  ["pictures", "Pictures"],
  ["receipts", "Recent answers, kept for retries"],
] as const;
const NEARLY_FULL = 0.9;

function sizeText(bytes: number): string {
  const power = Math.min(3, Math.max(1, Math.floor(Math.log2(bytes) / 10)));
  const size = (bytes / 1024 ** power).toLocaleString(undefined, { maximumFractionDigits: 1 });
  return `${size} ${["KiB", "MiB", "GiB"][power - 1]}`;
}

const Share = ({ label, used, maximum }: { label: string; used: number; maximum: number }) => (
  <div>
    <div class="row wrap">
      <strong class="grow">{label}</strong>
      <span>
        {sizeText(used)} of {sizeText(maximum)}
      </span>
    </div>
    <meter aria-label={label} value={used} max={maximum} high={NEARLY_FULL * maximum} />
  </div>
);

/** What the world stores, beside what the server allows. */
export function Usage() {
  const usage = useResource(`${useWorld().path}/usage`);
  return (
    <Panel title="Storage" icon={HardDrive}>
      <Loaded resource={usage}>
        {({ used, maximum, parts, owner_used, owner_maximum, history_after }) => (
          <div class="stack">
            <Share label="Used by this world" used={used} maximum={maximum} />
            <ul>
              {PARTS.map(([part, label]) => (
                <li key={part} class="row muted">
                  <span class="grow">{label}</span>
                  {sizeText(parts[part])}
                </li>
              ))}
            </ul>
            {owner_used !== null && (
              <Share label="Used by all your worlds" used={owner_used} maximum={owner_maximum} />
            )}
            {Math.max(used / maximum, (owner_used ?? 0) / owner_maximum) > NEARLY_FULL && (
              <p class="note warning">
                When it is full, players can still move things, but nothing can be added or said. To make
                room, delete pictures or other worlds, or ask whoever runs this server to drop old history. An
                exported world imports without its history.
              </p>
            )}
            {history_after && (
              <p class="muted">History up to {new Date(history_after).toLocaleString()} has been dropped.</p>
            )}
          </div>
        )}
      </Loaded>
    </Panel>
  );
}
