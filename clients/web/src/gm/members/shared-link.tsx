/** A link for someone else to open, as text and as a QR code. */
import { TriangleAlert } from "lucide-preact";
import { api } from "../../api/http";
import { useFetched } from "../../api/use-resource";
import { useWorld } from "../../live/hooks";
import { CopyField, Loaded } from "../../ui";
import { Note } from "../parts/layout";
import "./shared-link.css";
import { t } from "../../language";

const MARGIN = 4;

const isThisComputer = (url: URL) => /^(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/.test(url.hostname);

export function SharedLink({ url, label, hint }: { url: string; label: string; hint: string }) {
  const given = new URL(url, location.origin);
  const asHere = new URL(given.pathname + given.hash, location.origin);
  // Behind a proxy or a tunnel, a server may know itself only as localhost. This page knows better.
  const link = isThisComputer(given) ? asHere : given;
  const isLocal = isThisComputer(link);
  return (
    <>
      {!isLocal && <QrCode text={link.href} />}
      <CopyField label={label} text={link.href} hint={hint} />
      {link.origin !== asHere.origin && !isThisComputer(asHere) && (
        <CopyField
          label={t("By the address that you use")}
          text={asHere.href}
          hint={t("For those whom the first link does not reach.")}
        />
      )}
      {isLocal && <LettingOthersIn />}
    </>
  );
}

function LettingOthersIn() {
  return (
    <>
      <Note icon={TriangleAlert} tone="warning">
        {t("This link works only on this computer.")}
      </Note>
      <dl class="letting-in">
        <dt>{t("At home")}</dt>
        <dd>
          <p>{t("Start the server again with this flag. New links and QR codes then work on your Wi-Fi.")}</p>
          <code>--host 0.0.0.0</code>
        </dd>
        <dt>{t("Over the internet")}</dt>
        <dd>
          <p>
            {t("Put an https tunnel or proxy in front of the server, and start it again with that address.")}
          </p>
          <code>--public-url https://play.example.org</code>
        </dd>
      </dl>
    </>
  );
}

function QrCode({ text }: { text: string }) {
  const world = useWorld();
  const code = useFetched(text, () => api.post(`${world.path}/qr-codes`, { text }));
  return (
    <div class="qr-code">
      <Loaded resource={code}>
        {({ rows }) => {
          const side = rows.length + 2 * MARGIN;
          const squares = rows.flatMap((row, y) =>
            [...row].map((dark, x) => (dark === "1" ? `M${x + MARGIN} ${y + MARGIN}h1v1h-1z` : "")),
          );
          return (
            <svg role="img" aria-label={t("QR code of the link")} viewBox={`0 0 ${side} ${side}`}>
              <path d={squares.join("")} />
            </svg>
          );
        }}
      </Loaded>
    </div>
  );
}
