/** Renaming and deleting one's own account. */
import { Trash2 } from "lucide-preact";
import { api } from "../api/http";
import { user } from "../api/session";
import type { Body } from "../api/types";
import { useList, useResource } from "../api/use-resource";
import { t } from "../language";
import { navigate } from "../router";
import { Button, CheckField, Form, Loaded, openDialog, TextField, toast } from "../ui";

export const openProfileDialog = () => openDialog(t("Your account"), (close) => <Profile close={close} />);

function Profile({ close }: { close: () => void }) {
  const rename = async (values: Body<"PATCH /auth/me">) => {
    user.value = await api.patch("/auth/me", values);
    // The name is in the access token too.
    await api.post("/auth/refresh", {});
    toast(t("Your name is changed."));
  };
  const openDeletion = () => {
    close();
    void openDialog(t("Delete your account?"), () => <Deletion />);
  };
  const deletion = (
    <Button icon={Trash2} onClick={openDeletion}>
      {t("Delete account…")}
    </Button>
  );
  return (
    <Form submit={t("Save")} onSubmit={rename} actions={deletion}>
      <TextField
        name="display_name"
        label={t("Your name")}
        required
        initial={user.value?.display_name}
        hint={t("Everyone at your tables sees it. What you have already said keeps the old one.")}
      />
    </Form>
  );
}

function Deletion() {
  const methods = useResource("/auth/methods");
  const worlds = useList("/worlds");
  const remove = async (values: Body<"POST /auth/delete-account">) => {
    await api.post("/auth/delete-account", values);
    user.value = null;
    navigate("/");
    toast(t("Your account is deleted."));
  };
  return (
    <Loaded resource={worlds}>
      {(all) => {
        const owned = all.filter((world) => world.owner_user_id === user.value?.id);
        return (
          <Form submit={t("Delete account for good")} onSubmit={remove}>
            <p>
              {t(
                "This cannot be undone. You leave every world. Your characters stay with their GMs, and what you said and did stays under your name.",
              )}
            </p>
            {owned.length > 0 && (
              <CheckField
                name="delete_worlds"
                label={t("Also delete {list}", { list: owned.map(({ name }) => name).join(", ") })}
                hint={t(
                  "The worlds that you own go too, for all their members. Export any that you want to keep.",
                )}
              />
            )}
            {methods.data?.password && (
              <TextField
                name="password"
                label={t("Password")}
                type="password"
                required
                autocomplete="current-password"
              />
            )}
          </Form>
        );
      }}
    </Loaded>
  );
}
