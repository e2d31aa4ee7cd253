import { Lock as LockIcon, Snowflake, UserPlus, WifiOff } from "lucide-preact";
import { api } from "../api/http";
import type { Lock } from "../api/types";
import { freezeInWords } from "../feed/sentences";
import { allOf, rich, t } from "../language";
import type { Status } from "../live/connection";
import { useWorld } from "../live/hooks";
import { Link, pageUrl, path } from "../router";
import { OfferNotices } from "../trade/entrances";
import { Button } from "../ui";

export function Banners({ status }: { status: Status }) {
  const { locks } = useWorld().info;
  return (
    <section class="banners" aria-label={t("Notices")} aria-live="polite">
      {status === "reconnecting" && (
        <p class="banner">
          <WifiOff />
          <span>
            <strong>{t("The server is out of reach.")}</strong>{" "}
            {t("What you see may be behind; it catches up by itself.")}
          </span>
        </p>
      )}
      {locks.map((lock) => (
        <LockBanner key={`${lock.scope} ${lock.target_id}`} lock={lock} />
      ))}
      <OfferNotices />
      <WaitingPlayers />
    </section>
  );
}

function LockBanner({ lock: { scope, target_id: id, reason, freeze } }: { lock: Lock }) {
  const world = useWorld();
  const list = scope === "world" ? null : (`${scope}s` as const);
  const subject = list
    ? (world.get(list, id)?.name ??
      { places: t("A place"), groups: t("A group"), characters: t("A character") }[list])
    : t("The world");
  const why = freeze ? freezeInWords(freeze, (list, id) => world.get(list, id)?.name) : reason;
  // A freeze ends only on its card, where the GM reads their notes and chooses.
  const gmScreen = pageUrl(world.id, "gm");
  const showsRulings = path.value.startsWith(gmScreen) && !path.value.includes("/view-as/");
  const lift = () => api.post(`${world.path}/unlock`, { scope: list ? { [list]: [id] } : { world: true } });
  return (
    <div class={freeze ? "banner frozen" : "banner"}>
      {freeze ? <Snowflake /> : <LockIcon />}
      <p class="grow">
        <strong>
          {freeze ? t("{subject} is frozen.", { subject }) : t("{subject} is paused.", { subject })}
        </strong>{" "}
        {why}
        {!world.isGm && <small>{t("Wait for the GM. You can still talk.")}</small>}
      </p>
      {world.isGm && freeze && !showsRulings && (
        <Link href={gmScreen} class="button small">
          {t("Make your ruling")}
        </Link>
      )}
      {world.isGm && !freeze && (
        <Button small onClick={lift}>
          {t("Resume play")}
        </Button>
      )}
    </div>
  );
}

function WaitingPlayers() {
  const world = useWorld();
  if (!world.isGm) return null;
  const playing = new Set(world.list("characters").map(({ user_id }) => user_id));
  const waiting = world
    .list("members")
    .filter(({ role, user_id }) => role === "player" && !playing.has(user_id));
  if (!waiting.length) return null;
  const names = allOf(waiting.map(({ display_name }) => display_name));
  const members = pageUrl(world.id, "gm", "members");
  return (
    <div class="banner invite">
      <UserPlus />
      <p class="grow">
        {waiting.length > 1
          ? rich("{names} have no character yet.", { names: <strong>{names}</strong> })
          : rich("{name} has no character yet.", { name: <strong>{names}</strong> })}
      </p>
      {path.value !== members && (
        <Link href={members} class="button small">
          {t("Give them one")}
        </Link>
      )}
    </div>
  );
}
