import { Link2 } from "lucide-preact";
import { api } from "../../api/http";
import type { Body, InvitationView as Invitation } from "../../api/types";
import { useList } from "../../api/use-resource";
import { dateAndTime } from "../../format";
import { t } from "../../language";
import { useLive, useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { Button, CheckField, Form, Loaded, NumberField, openDialog, Panel, SelectField } from "../../ui";
import { daysFromNow } from "../parts/fields";
import { Caption } from "../parts/layout";
import { showOnce } from "../parts/secrets";
import { SharedLink } from "./shared-link";

export function openInvite(world: World) {
  const create = async ({
    days,
    ...terms
  }: Body<"POST /worlds/{world_id}/invitations"> & { days: string }) => {
    const { url } = await api.post(`${world.path}/invitations`, {
      ...terms,
      expires_at: daysFromNow(days),
    });
    showOnce(t("Your invitation"), url, (url) => (
      <SharedLink
        url={url}
        label={t("Invitation link")}
        hint={t("Send it to your group. It leads straight to the table.")}
      />
    ));
  };
  const roles = [
    { value: "player", label: t("Players") },
    { value: "gm", label: t("GMs, who see every secret") },
  ];
  const lifetimes = [
    { value: "1", label: t("A day") },
    { value: "7", label: t("A week") },
    { value: "30", label: t("A month") },
  ];
  openDialog(t("Invite people"), () => (
    <Form submit={t("Make a link")} onSubmit={create}>
      <SelectField name="role" label={t("They join as")} options={roles} />
      <div class="columns">
        <SelectField name="days" label={t("The link lasts")} options={lifetimes} initial="7" />
        <NumberField name="max_uses" label={t("How many may use it")} placeholder={t("Any number")} min={1} />
      </div>
      <CheckField
        name="allow_guests"
        label={t("Let them join as guests")}
        hint={t("A guest gives only a name, and needs no email or password.")}
        initial={true}
      />
    </Form>
  ));
}

const admits = ({ revoked, expires_at, uses, max_uses }: Invitation) =>
  !revoked && Date.parse(expires_at) > Date.now() && uses !== max_uses;

export function Invitations() {
  const world = useWorld();
  const invitations = useLive(useList(`${world.path}/invitations`), ["invitation.*", "member.*"]);
  const revoke = (id: string) => api.post(`/invitations/${id}/revoke`, {}).then(invitations.reload);
  return (
    <Panel title={t("Open invitations")} icon={Link2}>
      <Loaded resource={invitations}>
        {(all) =>
          all.some(admits) ? (
            <ul>
              {all.filter(admits).map(({ id, role, uses, max_uses, expires_at, allow_guests }) => (
                <li key={id} class="list-row">
                  <Caption
                    name={[
                      role === "gm" ? t("For GMs") : t("For players"),
                      max_uses
                        ? t("{uses} of {max_uses} joined", { uses, max_uses })
                        : t("{uses} joined", { uses }),
                    ].join(" · ")}
                  >
                    {t("Until {date}", { date: dateAndTime(expires_at) })}
                    {allow_guests && ` · ${t("Guests may join")}`}
                  </Caption>
                  <Button small onClick={() => revoke(id)}>
                    {t("Revoke")}
                  </Button>
                </li>
              ))}
            </ul>
          ) : (
            <p class="blank">{t("None. Nobody new can join until you invite them.")}</p>
          )
        }
      </Loaded>
    </Panel>
  );
}
