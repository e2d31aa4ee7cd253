import { signal } from "@preact/signals";
import { ApiError, api, parse, send, signedOut } from "./http";
import type { User } from "./types";

/** Who is signed in: `undefined` until the server has said, `null` for nobody. */
export const user = signal<User | null | undefined>(undefined);

signedOut.notify = () => {
  user.value = null;
};

export async function restoreSession(): Promise<void> {
  try {
    user.value = await api.probe<User>("/auth/me");
  } catch (error) {
    if (!(error instanceof ApiError && error.status >= 400 && error.status < 429)) throw error;
    user.value = null;
  }
}

/** The answer's tokens are dropped: the cookies that come with it carry the sign-in. */
export async function signIn(way: "login" | "register" | "link", credentials: object): Promise<void> {
  user.value = (await parse<{ user: User }>(await send("POST", `/auth/${way}`, credentials))).user;
}

export async function signOut(everywhere = false): Promise<void> {
  await api.post("/auth/logout", { everywhere });
  user.value = null;
}
