import {
  KeyRound,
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
import { Link, navigate } from "../router";
import { stored } from "../stored";
import { Avatar, confirm, openMenu } from "../ui";

const theme = stored("theme", "system");
theme.subscribe((name) => {
  document.documentElement.dataset.theme = name;
});

const THEMES = [
  { name: "light", label: "Light theme", icon: Sun },
  { name: "dark", label: "Dark theme", icon: Moon },
  { name: "system", label: "Match this device", icon: SunMoon },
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
    const warning = "You have no password, so you will need a new sign-in link from your GM to come back.";
    if (isGuest && !(await confirm("Sign out?", warning, "Sign out"))) return;
    await signOut(everywhere);
    navigate("/");
  };
  const themes = THEMES.filter((other) => other.name !== theme.value);
  openMenu(button, name, [
    { label: "Your worlds", icon: LibraryBig, run: () => navigate("/") },
    ...themes.map((other) => ({ ...other, run: () => (theme.value = other.name) })),
    { label: "Your account", icon: UserRound, run: openProfileDialog },
    {
      label: isGuest ? "Add an email and a password" : "How you sign in",
      icon: KeyRound,
      run: openAccountDialog,
    },
    { label: "Sign out", icon: LogOut, run: () => leave(false) },
    { label: "Sign out on every device", icon: MonitorSmartphone, run: () => leave(true) },
  ]);
}

export function TopBar({ children }: { children: ComponentChildren }) {
  const me = user.value;
  return (
    <header class="top-bar">
      <Link href="/" class="home" aria-label="Your worlds">
        <Logo />
      </Link>
      {children}
      {me && (
        <button
          type="button"
          class="account"
          aria-label={`Account: ${me.display_name}`}
          aria-haspopup="menu"
          onClick={(event) => openAccountMenu(event.currentTarget, me.display_name)}
        >
          <Avatar name={me.display_name} url={me.avatar_url} />
        </button>
      )}
    </header>
  );
}
