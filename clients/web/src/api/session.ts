import { computed, signal } from "@preact/signals";
import { t } from "../language";
import { toast } from "../ui/notices";
import { ApiError, api, expected, parse, send, signedOut } from "./http";
import type { Body, SignedIn, User } from "./types";

/** Who is signed in: `undefined` until the server has said, `null` for nobody. */
export const user = signal<User | null | undefined>(undefined);

signedOut.notify = () => {
  user.value = null;
};

// A browser has one set of cookies, so a sign-in or sign-out in one tab is so in all of them.
const tabs = new BroadcastChannel("worldkeep.user");
const userId = computed(() => (user.value ? user.value.id : user.value));
userId.subscribe((id) => {
  expected.userId = id;
  if (id !== undefined) tabs.postMessage(id);
});
tabs.onmessage = async ({ data: id }) => {
  const before = user.value;
  if (id === userId.value || before === undefined) return;
  await restoreSession();
  if (before && user.value && user.value.id !== before.id) {
    toast(
      t("Another tab signed in as {name}. To be two people at once, use a private window.", {
        name: user.value.display_name,
      }),
    );
  }
};

export async function restoreSession(): Promise<void> {
  try {
    user.value = await api.probe("/auth/me");
  } catch (error) {
    if (!(error instanceof ApiError && error.status >= 400 && error.status < 429)) throw error;
    user.value = null;
  }
}

/** The answer's tokens are dropped: the cookies that come with it carry the sign-in. */
export async function signIn<Way extends "login" | "register" | "link">(
  way: Way,
  credentials: Body<`POST /auth/${Way}`>,
): Promise<void> {
  user.value = (await parse<SignedIn>(await send("POST", `/auth/${way}`, credentials))).user;
}

export async function signOut(everywhere = false): Promise<void> {
  await api.post("/auth/logout", { everywhere });
  user.value = null;
}
