import { Link2 } from "lucide-preact";
import { api } from "../../api/http";
import type { Body, InvitationView as Invitation } from "../../api/types";
import { useList } from "../../api/use-resource";
import { dateAndTime } from "../../format";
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
    showOnce("Your invitation", url, (url) => (
      <SharedLink
        url={url}
        label="Invitation link"
        hint="Send it to your group. It leads straight to the table."
      />
    ));
  };
  const roles = [
    { value: "player", label: "Players" },
    { value: "gm", label: "GMs, who see every secret" },
  ];
  const lifetimes = [
    { value: "1", label: "A day" },
    { value: "7", label: "A week" },
    { value: "30", label: "A month" },
  ];
  openDialog("Invite people", () => (
    <Form submit="Make a link" onSubmit={create}>
      <SelectField name="role" label="They join as" options={roles} />
      <div class="columns">
        <SelectField name="days" label="The link lasts" options={lifetimes} initial="7" />
        <NumberField name="max_uses" label="How many may use it" placeholder="Any number" min={1} />
      </div>
      <CheckField
        name="allow_guests"
        label="Let them join as guests"
        hint="A guest gives only a name, and needs no email or password."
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
    <Panel title="Open invitations" icon={Link2}>
      <Loaded resource={invitations}>
        {(all) =>
          all.some(admits) ? (
            <ul>
              {all.filter(admits).map(({ id, role, uses, max_uses, expires_at, allow_guests }) => (
                <li key={id} class="list-row">
                  <Caption
                    name={`For ${role === "gm" ? "GMs" : "players"} · ${uses}${max_uses ? ` of ${max_uses}` : ""} joined`}
                  >
                    Until {dateAndTime(expires_at)}
                    {allow_guests && " · Guests may join"}
                  </Caption>
                  <Button small onClick={() => revoke(id)}>
                    Revoke
                  </Button>
                </li>
              ))}
            </ul>
          ) : (
            <p class="blank">None. Nobody new can join until you invite them.</p>
          )
        }
      </Loaded>
    </Panel>
  );
}
