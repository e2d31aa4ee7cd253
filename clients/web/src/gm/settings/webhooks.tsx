import { Plus, RotateCw, Webhook as WebhookIcon } from "lucide-preact";
import { api } from "../../api/http";
import type { WebhookState as Webhook } from "../../api/types";
import { useList } from "../../api/use-resource";
import { useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { Badge, Button, CopyField, Form, Loaded, openDialog, Panel, TextField } from "../../ui";
import { deleteEntry } from "../parts/deleting";
import { Caption, MoreButton } from "../parts/layout";
import { usePolled } from "../parts/polling";
import { showOnce } from "../parts/secrets";

const STATES = {
  active: ["good", "Active"],
  retrying: ["warning", "Retrying"],
  disabled: ["danger", "Gave up"],
} as const;

function openNewWebhook(world: World, onSaved: () => void) {
  const create = async ({ url, events }: { url: string; events: string | null }) => {
    const body = { url, events: events?.split(/[\s,]+/).filter(Boolean) };
    const { secret } = await api.post(`${world.path}/webhooks`, body);
    onSaved();
    showOnce("Webhook added", secret, (secret) => (
      <CopyField
        label="Signing secret"
        text={secret}
        hint="The receiver checks each delivery with it, by the Standard Webhooks scheme."
      />
    ));
  };
  openDialog("New webhook", () => (
    <Form submit="Add webhook" onSubmit={create}>
      <TextField
        name="url"
        label="Address"
        required
        placeholder="https://…"
        hint="It gets all that you see, secrets included."
      />
      <TextField
        name="events"
        label="Only these events"
        placeholder="item.*, world.freeze"
        hint="Leave it empty for all of them."
      />
    </Form>
  ));
}

export function Webhooks() {
  const world = useWorld();
  const hooks = usePolled(useList(`${world.path}/webhooks`));
  const add = (
    <Button small icon={Plus} onClick={() => openNewWebhook(world, hooks.reload)}>
      New webhook
    </Button>
  );
  return (
    <Panel title="Webhooks" icon={WebhookIcon} actions={add}>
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
              Have the server tell another program, such as a bot or a wiki, what happens here.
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
  const deletion = deleteEntry({ name: "this webhook", path, warning: `Nothing more is sent to ${url}.` });
  const menu = [
    status !== "active" && {
      label: "Try again now",
      icon: RotateCw,
      run: () => api.post(`${path}/retry`, {}).then(reload),
    },
    { ...deletion, run: () => Promise.resolve(deletion.run()).then(reload) },
  ];
  return (
    <li>
      <div class="list-row">
        <Caption name={url}>{events?.join(", ") || "Every event"}</Caption>
        <Badge tone={tone}>{state}</Badge>
        <MoreButton name={url} entries={menu} />
      </div>
      {status !== "active" && last_error && <p class="note warning">{last_error}</p>}
    </li>
  );
}
