import {
  KeyRound,
  Languages,
  LibraryBig,
  LogOut,
  MonitorSmartphone,
  Moon,
  Sun,
  SunMoon,
  UserRound,
} from "lucide-preact";
import type { ComponentChildren } from "preact";
import { signOut, user } from "../api/session";
import { openAccountDialog } from "../entry/account";
import { openProfileDialog } from "../entry/profile";
import { otherLanguages, t } from "../language";
import { Link, navigate } from "../router";
import { stored } from "../stored";
import { Avatar, confirm, openMenu } from "../ui";

const theme = stored("theme", "system");
theme.subscribe((name) => {
  document.documentElement.dataset.theme = name;
});

const THEMES = [
  { name: "light", label: t("Light theme"), icon: Sun },
  { name: "dark", label: t("Dark theme"), icon: Moon },
  { name: "system", label: t("Match this device"), icon: SunMoon },
];

export function Logo() {
  return (
    <svg class="logo" viewBox="6 4 20 24" aria-hidden="true">
      <path
        fill-rule="evenodd"
        d="M8 6h4v3h2V6h4v3h2V6h4v7l-2 2v8l2 3H8l2-3v-8l-2-2zm5.5 20v-5.5a2.5 2.5 0 0 1 5 0V26z"
      />
    </svg>
  );
}

function openAccountMenu(button: HTMLElement, name: string) {
  const isGuest = user.value?.guest;
  const leave = async (everywhere: boolean) => {
    const warning = t("You have no password, so you will need a new sign-in link from your GM to come back.");
    if (isGuest && !(await confirm(t("Sign out?"), warning, t("Sign out")))) return;
    await signOut(everywhere);
    navigate("/");
  };
  const themes = THEMES.filter((other) => other.name !== theme.value);
  openMenu(button, name, [
    { label: t("Your worlds"), icon: LibraryBig, run: () => navigate("/") },
    ...themes.map((other) => ({ ...other, run: () => (theme.value = other.name) })),
    ...otherLanguages().map(({ name, choose }) => ({ label: name, icon: Languages, run: choose })),
    { label: t("Your account"), icon: UserRound, run: openProfileDialog },
    {
      label: isGuest ? t("Add an email and a password") : t("How you sign in"),
      icon: KeyRound,
      run: openAccountDialog,
    },
    { label: t("Sign out"), icon: LogOut, run: () => leave(false) },
    { label: t("Sign out on every device"), icon: MonitorSmartphone, run: () => leave(true) },
  ]);
}

export function TopBar({ children }: { children: ComponentChildren }) {
  const me = user.value;
  return (
    <header class="top-bar">
      <Link href="/" class="home" aria-label={t("Your worlds")}>
        <Logo />
      </Link>
      {children}
      {me && (
        <button
          type="button"
          class="account"
          aria-label={t("Account: {name}", { name: me.display_name })}
          aria-haspopup="menu"
          onClick={(event) => openAccountMenu(event.currentTarget, me.display_name)}
        >
          <Avatar name={me.display_name} url={me.avatar_url} />
        </button>
      )}
    </header>
  );
}
