/** The ways in which someone signs in. */
import { Check } from "lucide-preact";
import { api, BASE, withQuery } from "../api/http";
import { user } from "../api/session";
import type { Body } from "../api/types";
import { useResource } from "../api/use-resource";
import { t } from "../language";
import { path } from "../router";
import { Badge, Button, Form, Loaded, openDialog, TextField, toast } from "../ui";

const PROVIDER_FAULTS: Record<string, string> = {
  access_denied: t("You did not allow the sign-in, so nothing was done."),
  invalid_state: t("That sign-in took too long, or began in another browser. Please try again."),
  provider_unavailable: t("The sign-in provider could not be reached. Try again in a moment."),
  invitation_required: t("This server takes new players by invitation. Ask your GM for a link."),
  account_disabled: t("The operator of this server has disabled this account."),
  rate_limited: t("Too many accounts were made from your network just now. Try again in an hour."),
  already_linked: t("That sign-in already belongs to another account."),
  not_signed_in: t("Sign in first, then link the provider."),
};

/** Says why a provider sent the browser back with `?error=`, if it did. */
export function ProviderFault() {
  const code = new URLSearchParams(location.search).get("error");
  if (!code) return null;
  return (
    <p class="form-error" role="alert">
      {Object.hasOwn(PROVIDER_FAULTS, code)
        ? PROVIDER_FAULTS[code]
        : t("Signing in with that provider did not work.")}
    </p>
  );
}

export const providerUrl = (name: string, more: object) =>
  withQuery(`${BASE}/oauth/${name}/start`, { next: path.value, ...more });

export const openAccountDialog = () =>
  user.value?.guest
    ? openDialog(t("Add an email and a password"), () => <Credentials />)
    : openDialog(t("How you sign in"), () => <Methods />);

function Credentials() {
  const add = async (values: Body<"POST /auth/credentials">) => {
    user.value = await api.post("/auth/credentials", values);
    toast(t("You can now sign in on any device."));
  };
  return (
    <Form submit={t("Save")} onSubmit={add}>
      <p>
        {t(
          "You are a guest, signed in on this device only. With an email and a password you can sign in anywhere and make worlds of your own. You keep your characters.",
        )}
      </p>
      <TextField name="email" label={t("Email")} type="email" required autocomplete="email" />
      <TextField
        name="password"
        label={t("Password")}
        type="password"
        required
        autocomplete="new-password"
        hint={t("At least 8 characters.")}
      />
    </Form>
  );
}

function Methods() {
  const methods = useResource("/auth/methods");
  const offered = useResource("/auth/options").data?.providers ?? [];
  const link = async (name: string) => {
    // The provider's route cannot refresh an expired cookie, so a call here does that first.
    await api.get("/auth/me");
    location.assign(providerUrl(name, { link: true }));
  };
  const changePassword = (values: Body<"POST /auth/password">) =>
    api.post("/auth/password", values).then(() => toast(t("Your password is changed.")));
  return (
    <Loaded resource={methods}>
      {({ password, providers }) => (
        <div class="stack">
          <p class="muted">
            {t("Signed in as {email}.", { email: user.value?.email ?? user.value?.display_name })}
          </p>
          {offered.map(({ name, label }) => (
            <div key={name} class="row">
              <strong class="grow">{label}</strong>
              {providers.includes(name) ? (
                <Badge tone="good" icon={Check}>
                  {t("Linked")}
                </Badge>
              ) : (
                <Button small label={t("Link {label}", { label })} onClick={() => link(name)}>
                  {t("Link")}
                </Button>
              )}
            </div>
          ))}
          {password && (
            <Form submit={t("Change password")} onSubmit={changePassword}>
              <TextField
                name="current_password"
                label={t("Current password")}
                type="password"
                required
                autocomplete="current-password"
              />
              <TextField
                name="new_password"
                label={t("New password")}
                type="password"
                required
                autocomplete="new-password"
                hint={t("At least 8 characters.")}
              />
            </Form>
          )}
        </div>
      )}
    </Loaded>
  );
}
