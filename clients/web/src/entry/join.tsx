import { MailX } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError, api, explain } from "../api/http";
import { user } from "../api/session";
import { t } from "../language";
import { Link, navigate, pageUrl } from "../router";
import { Button, Empty, Form, Loading, TextField } from "../ui";
import { Doorway, SignInScreen, usePublic } from "./sign-in";

/** An invitation link: sign in or register if need be, then straight to the table. */
export function JoinScreen({ token }: { token: string }) {
  return user.value ? <Accepting token={token} /> : <Invited token={token} />;
}

function Invited({ token }: { token: string }) {
  const { data, error } = usePublic(`/invitations/${token}`);
  const [wantsAccount, setWantsAccount] = useState(false);
  if (!data) return <Waiting error={error} />;
  const heading =
    data.role === "gm"
      ? t("You are invited to run {world_name}", { world_name: data.world_name })
      : t("You are invited to play in {world_name}", { world_name: data.world_name });
  if (wantsAccount || !data.allow_guests)
    return <SignInScreen register={!wantsAccount} invitation={{ token, heading }} />;
  const join = async (values: { display_name: string }) => {
    user.value = (await api.post(`/invitations/${token}/guest`, values)).user;
  };
  return (
    <Doorway>
      <h1>{heading}</h1>
      <Form submit={t("Join")} onSubmit={join}>
        <TextField
          name="display_name"
          label={t("Your name")}
          hint={t("What the others at the table see. You stay signed in on this device.")}
          required
          autocomplete="nickname"
        />
      </Form>
      <Button onClick={() => setWantsAccount(true)}>{t("Use an account instead")}</Button>
      <small>
        {t("Joined as a guest on another device? Ask your GM for a sign-in link to keep your character.")}
      </small>
    </Doorway>
  );
}

function Accepting({ token }: { token: string }) {
  const [error, setError] = useState<unknown>(null);
  useEffect(() => {
    api
      .post(`/invitations/${token}/accept`)
      .then(({ world_id }) => navigate(pageUrl(world_id), { replace: true }), setError);
  }, [token]);
  return <Waiting error={error} />;
}

function Waiting({ error }: { error: unknown }) {
  const home = (
    <Link href="/" class="button">
      {t("Go to the front page")}
    </Link>
  );
  const isUnknown = error instanceof ApiError && error.status === 404;
  return (
    <Doorway>
      {error ? (
        <Empty icon={MailX} title={t("This invitation does not work")} action={home}>
          {isUnknown ? t("It may be mistyped, used up or too old.") : explain(error)}{" "}
          {t("Ask your GM for a new link.")}
        </Empty>
      ) : (
        <Loading>{t("Opening your invitation…")}</Loading>
      )}
    </Doorway>
  );
}
