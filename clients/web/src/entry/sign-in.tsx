import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { parse, send } from "../api/http";
import { signIn } from "../api/session";
import type { AnswerAt, Body, KnownPath } from "../api/types";
import { useFetched } from "../api/use-resource";
import { Form, Tabs, TextField } from "../ui";
import { Scenery } from "../ui/scenery";
import { Logo } from "../world/top-bar";
import { ProviderFault, providerUrl } from "./account";
import "./entry.css";
import { otherLanguages, t } from "../language";

/** A read that needs no sign-in. */
export const usePublic = <Path extends string>(path: KnownPath<"GET", Path>) =>
  useFetched(path, async () => parse<AnswerAt<"GET", Path>>(await send("GET", path)));

export function Doorway({ children }: { children: ComponentChildren }) {
  return (
    <main class="doorway">
      <div class="doorway-view">
        <Scenery seed="Worldkeep" />
        <p class="wordmark">
          <Logo />
          Worldkeep
        </p>
        <p class="tagline">{t("Every sword, secret and silver piece, right where you left it.")}</p>
      </div>
      <div class="doorway-form stack">
        {children}
        <div class="row wrap">
          {otherLanguages().map(({ code, name, choose }) => (
            <button key={code} type="button" class="button small" lang={code} onClick={choose}>
              {name}
            </button>
          ))}
        </div>
      </div>
    </main>
  );
}

interface Props {
  register: boolean;
  invitation?: { token: string; heading: string };
}

/** Shown at whatever address needs a sign-in, which then goes on to that address. */
export function SignInScreen({ register, invitation }: Props) {
  const options = usePublic("/auth/options").data;
  const [way, setWay] = useState<"login" | "register">(register ? "register" : "login");
  const mayRegister = !!invitation || options?.registration !== "invitation";
  const isNew = mayRegister && way === "register";
  const submit = (values: Body<"POST /auth/register">) =>
    isNew ? signIn("register", { ...values, invitation: invitation?.token }) : signIn("login", values);
  const ways = [
    { id: "login", label: t("I have an account") },
    { id: "register", label: t("I am new here") },
  ] as const;
  return (
    <Doorway>
      <h1>{invitation?.heading ?? (isNew ? t("Pull up a chair") : t("Welcome to the table"))}</h1>
      <ProviderFault />
      {mayRegister && <Tabs label={t("Way in")} tabs={[...ways]} current={way} onChange={setWay} />}
      <Form submit={isNew ? t("Create account") : t("Sign in")} onSubmit={submit}>
        {isNew && (
          <TextField
            name="display_name"
            label={t("Your name")}
            hint={t("What the others at the table see.")}
            required
            autocomplete="nickname"
          />
        )}
        <TextField name="email" label={t("Email")} type="email" required autocomplete="email" />
        <TextField
          name="password"
          label={t("Password")}
          hint={isNew && t("At least 8 characters.")}
          type="password"
          required
          autocomplete={isNew ? "new-password" : "current-password"}
        />
      </Form>
      {options?.providers.map(({ name, label }) => (
        <a key={name} class="button" href={providerUrl(name, { invitation: invitation?.token })}>
          {t("Continue with {label}", { label })}
        </a>
      ))}
      {!mayRegister && (
        <small>{t("New here? This server takes new players by invitation: ask your GM for a link.")}</small>
      )}
    </Doorway>
  );
}
