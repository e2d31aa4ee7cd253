/** Sign-in links, /sign-in#link=SECRET. The secret is in the fragment, which no server logs. */
import { signal } from "@preact/signals";
import { Unlink } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { api, explain } from "../api/http";
import { signIn } from "../api/session";
import { t } from "../language";
import { navigate, pageUrl } from "../router";
import { Button, Empty, Loading } from "../ui";

const secretInAddress = () => new URLSearchParams(location.hash.slice(1)).get("link");

export const signInLink = signal(secretInAddress());

addEventListener("hashchange", () => {
  signInLink.value = secretInAddress();
});

function goOn(to: string) {
  navigate(to, { replace: true });
  signInLink.value = null;
}

async function redeem(token: string) {
  await signIn("link", { token });
  const [only, ...others] = await api.all("/worlds");
  goOn(only && !others.length ? pageUrl(only.id) : "/");
}

export function LinkScreen({ secret }: { secret: string }) {
  const [error, setError] = useState<unknown>(null);
  useEffect(() => void redeem(secret).catch(setError), [secret]);
  const onward = <Button onClick={() => goOn("/")}>{t("Go to the front page")}</Button>;
  return (
    <main class="whole-screen">
      {error ? (
        <Empty icon={Unlink} title={t("This link does not sign you in")} action={onward}>
          {explain(error)}
        </Empty>
      ) : (
        <Loading>{t("Signing you in…")}</Loading>
      )}
    </main>
  );
}
