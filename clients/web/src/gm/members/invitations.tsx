import { Link2, TriangleAlert } from "lucide-preact";
import { api } from "../../api/http";
import type { Body, InvitationView as Invitation } from "../../api/types";
import { useList } from "../../api/use-resource";
import { dateAndTime } from "../../format";
import { useLive, useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { Button, CopyField, Form, Loaded, NumberField, openDialog, Panel, SelectField } from "../../ui";
import { daysFromNow } from "../parts/fields";
import { Caption, Note } from "../parts/layout";
import { showOnce } from "../parts/secrets";

const isThisComputer = (url: URL) => /^(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/.test(url.hostname);

/** A server that was told no public address may know itself only as localhost. This page knows better. */
function Invite({ url }: { url: string }) {
  const given = new URL(url, location.origin);
  const link = isThisComputer(given) ? new URL(given.pathname, location.origin) : given;
  return (
    <>
      <CopyField
        label="Invitation link"
        text={link.href}
        hint="Send it to your group. It leads straight to the table."
      />
      {isThisComputer(link) && (
        <Note icon={TriangleAlert} tone="warning">
          This link works only on this computer. For friends on your network, start the server with{" "}
          <code>--host 0.0.0.0</code> and open this page by the computer's address there.
        </Note>
      )}
    </>
  );
}

export function openInvite(world: World) {
  const create = async ({
    days,
    ...terms
  }: Body<"POST /worlds/{world_id}/invitations"> & { days: string }) => {
    const { url } = await api.post(`${world.path}/invitations`, {
      ...terms,
      expires_at: daysFromNow(days),
    });
    showOnce("Your invitation", url, (url) => <Invite url={url} />);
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
              {all.filter(admits).map(({ id, role, uses, max_uses, expires_at }) => (
                <li key={id} class="list-row">
                  <Caption
                    name={`For ${role === "gm" ? "GMs" : "players"} · ${uses}${max_uses ? ` of ${max_uses}` : ""} joined`}
                  >
                    Until {dateAndTime(expires_at)}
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
