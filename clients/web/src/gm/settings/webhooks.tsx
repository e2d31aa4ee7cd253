import { Plus, RotateCw, Webhook as WebhookIcon } from "lucide-preact";
import { api } from "../../api/http";
import { fromServer } from "../../api/refusals";
import type { WebhookState as Webhook } from "../../api/types";
import { useList } from "../../api/use-resource";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { Badge, Button, CopyField, Form, Loaded, openDialog, Panel, TextField } from "../../ui";
import { deleteEntry } from "../parts/deleting";
import { Caption, MoreButton } from "../parts/layout";
import { usePolled } from "../parts/polling";
import { showOnce } from "../parts/secrets";

const STATES = {
  active: ["good", t("Active")],
  retrying: ["warning", t("Retrying")],
  disabled: ["danger", t("Gave up")],
} as const;

function openNewWebhook(world: World, onSaved: () => void) {
  const create = async ({ url, events }: { url: string; events: string | null }) => {
    const body = { url, events: events?.split(/[\s,]+/).filter(Boolean) };
    const { secret } = await api.post(`${world.path}/webhooks`, body);
    onSaved();
    showOnce(t("Webhook added"), secret, (secret) => (
      <CopyField
        label={t("Signing secret")}
        text={secret}
        hint={t("The receiver checks each delivery with it, by the Standard Webhooks scheme.")}
      />
    ));
  };
  openDialog(t("New webhook"), () => (
    <Form submit={t("Add webhook")} onSubmit={create}>
      <TextField
        name="url"
        label={t("Address")}
        required
        placeholder="https://…"
        hint={t("It gets all that you see, secrets included.")}
      />
      <TextField
        name="events"
        label={t("Only these events")}
        placeholder="item.*, world.freeze"
        hint={t("Leave it empty for all of them.")}
      />
    </Form>
  ));
}

export function Webhooks() {
  const world = useWorld();
  const hooks = usePolled(useList(`${world.path}/webhooks`));
  const add = (
    <Button small icon={Plus} onClick={() => openNewWebhook(world, hooks.reload)}>
      {t("New webhook")}
    </Button>
  );
  return (
    <Panel title={t("Webhooks")} icon={WebhookIcon} actions={add}>
      <Loaded resource={hooks}>
        {(all) =>
          all.length ? (
            <ul>
              {all.map((hook) => (
                <WebhookRow key={hook.id} hook={hook} reload={hooks.reload} />
              ))}
            </ul>
          ) : (
            <p class="blank">
              {t("Have the server tell another program, such as a bot or a wiki, what happens here.")}
            </p>
          )
        }
      </Loaded>
    </Panel>
  );
}

function WebhookRow({
  hook: { id, url, events, status, last_error },
  reload,
}: {
  hook: Webhook;
  reload: () => void;
}) {
  const path = `${useWorld().path}/webhooks/${id}` as const;
  const [tone, state] = STATES[status];
  const deletion = deleteEntry({
    name: t("this webhook"),
    path,
    warning: t("Nothing more is sent to {url}.", { url }),
  });
  const menu = [
    status !== "active" && {
      label: t("Try again now"),
      icon: RotateCw,
      run: () => api.post(`${path}/retry`, {}).then(reload),
    },
    { ...deletion, run: () => Promise.resolve(deletion.run()).then(reload) },
  ];
  return (
    <li>
      <div class="list-row">
        <Caption name={url}>{events?.join(", ") || t("Every event")}</Caption>
        <Badge tone={tone}>{state}</Badge>
        <MoreButton name={url} entries={menu} />
      </div>
      {status !== "active" && last_error && <p class="note warning">{fromServer(last_error)}</p>}
    </li>
  );
}
