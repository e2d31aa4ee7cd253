/** Renaming and deleting one's own account. */
import { Trash2 } from "lucide-preact";
import { api } from "../api/http";
import { user } from "../api/session";
import type { Body } from "../api/types";
import { useList, useResource } from "../api/use-resource";
import { navigate } from "../router";
import { Button, CheckField, Form, Loaded, openDialog, TextField, toast } from "../ui";

export const openProfileDialog = () => openDialog("Your account", (close) => <Profile close={close} />);

function Profile({ close }: { close: () => void }) {
  const rename = async (values: Body<"PATCH /auth/me">) => {
    user.value = await api.patch("/auth/me", values);
    // The name is in the access token too.
    await api.post("/auth/refresh", {});
    toast("Your name is changed.");
  };
  const openDeletion = () => {
    close();
    void openDialog("Delete your account?", () => <Deletion />);
  };
  const deletion = (
    <Button icon={Trash2} onClick={openDeletion}>
      Delete account…
    </Button>
  );
  return (
    <Form submit="Save" onSubmit={rename} actions={deletion}>
      <TextField
        name="display_name"
        label="Your name"
        required
        initial={user.value?.display_name}
        hint="Everyone at your tables sees it. What you have already said keeps the old one."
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
    toast("Your account is deleted.");
  };
  return (
    <Loaded resource={worlds}>
      {(all) => {
        const owned = all.filter((world) => world.owner_user_id === user.value?.id);
        return (
          <Form submit="Delete account for good" onSubmit={remove}>
            <p>
              This cannot be undone. You leave every world. Your characters stay with their GMs, and what you
              said and did stays under your name.
            </p>
            {owned.length > 0 && (
              <CheckField
                name="delete_worlds"
                label={`Also delete ${owned.map(({ name }) => name).join(", ")}`}
                hint="The worlds that you own go too, for all their members. Export any that you want to keep."
              />
            )}
            {methods.data?.password && (
              <TextField
                name="password"
                label="Password"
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
