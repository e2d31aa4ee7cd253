/** Programs, such as a language model, that the GM lets play NPCs or help build the world. */

import { Ban, Bot, Pencil, Plus } from "lucide-preact";
import { api } from "../../api/http";
import type { AgentView as Agent, Body } from "../../api/types";
import { useList } from "../../api/use-resource";
import { dateAndTime, everydayCoins } from "../../format";
import { t } from "../../language";
import { useLive, useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import {
  Avatar,
  Badge,
  Button,
  CopyField,
  confirm,
  Form,
  Loaded,
  MoneyField,
  NumberField,
  openDialog,
  Panel,
  SelectField,
} from "../../ui";
import { ChoicesField, daysFromNow, NameField, type Option, optionsOf } from "../parts/fields";
import { Caption, Folded, MoreButton } from "../parts/layout";
import { showOnce } from "../parts/secrets";
import { McpSettings } from "./mcp-settings";

type AgentValues = Body<"POST /worlds/{world_id}/agents"> & {
  days: string | null;
  money: number | null;
  items: number | null;
};

const SCOPES: (Option & { value: Agent["scopes"][number] })[] = [
  { value: "read", label: t("See"), hint: t("It knows what its NPCs see, and no more.") },
  {
    value: "npc_control",
    label: t("Act and speak"),
    hint: t("As its NPCs, under the same rules as a player."),
  },
  {
    value: "write",
    label: t("Build"),
    hint: t(
      "It makes places, items and NPCs. With See it also knows your secrets, so leave this off for an NPC.",
    ),
  },
];

const LIFETIMES = [
  { value: "1", label: t("A day") },
  { value: "30", label: t("A month") },
  { value: "365", label: t("A year") },
];

function Connection({ token }: { token: string }) {
  return (
    <>
      <McpSettings token={token} />
      <Folded title={t("Just the token, for a program of your own")}>
        <CopyField label={t("Token")} text={token} />
      </Folded>
    </>
  );
}

function openAgentForm(world: World, onSaved: () => void, agent?: Agent) {
  const npcs = world.list("characters").filter(({ type }) => type === "NPC");
  const save = async (values: AgentValues, changed: Partial<AgentValues>) => {
    if (!values.scopes.length) throw new Error(t("Tick at least one thing that it may do."));
    const { days, money: _, items: __, ...fields } = agent ? changed : values;
    const { money, items } = values;
    const allowance = money === null && items === null ? null : { money, items };
    const body = { ...fields, allowance, expires_at: days ? daysFromNow(days) : undefined };
    if (agent) return api.patch(`${world.path}/agents/${agent.id}`, body).then(onSaved);
    const { name, token } = await api.post(`${world.path}/agents`, {
      ...body,
      name: values.name,
      scopes: values.scopes,
    });
    onSaved();
    showOnce(t("Connect {name}", { name }), token, (token) => <Connection token={token} />);
  };
  const allowance = agent
    ? agent.allowance
    : { money: 10 * (everydayCoins(world.info.coins)[0]?.[1] ?? 1), items: 5 };
  const unchanged = agent
    ? [{ value: "", label: t("Until {date}", { date: dateAndTime(agent.expires_at) }) }]
    : [];
  openDialog(agent ? t("Edit {name}", { name: agent.name }) : t("New agent"), () => (
    <Form submit={agent ? t("Save") : t("Create agent")} onSubmit={save}>
      <NameField
        initial={agent?.name}
        placeholder={t("The innkeeper's voice")}
        hint={t("History shows it beside what the agent does.")}
      />
      <ChoicesField
        name="character_ids"
        label={t("It plays")}
        options={optionsOf(npcs)}
        initial={agent?.character_ids}
        hint={!npcs.length && t("There are no NPCs yet. You can give it some later.")}
      />
      <ChoicesField
        name="scopes"
        label={t("It may")}
        options={SCOPES}
        oneByOne
        initial={agent?.scopes ?? ["read", "npc_control"]}
      />
      <MoneyField
        name="money"
        placeholder={t("Any")}
        label={t("The most money that it may lose in an hour")}
        initial={allowance?.money}
      />
      <NumberField
        name="items"
        placeholder={t("Any")}
        label={t("The most items that it may lose in an hour")}
        min={0}
        initial={allowance?.items}
        hint={t("What it gets in return makes up for it. Leave either empty for no limit.")}
      />
      <SelectField
        name="days"
        label={t("Its token lasts")}
        options={[...unchanged, ...LIFETIMES]}
        initial={agent ? "" : "30"}
      />
    </Form>
  ));
}

export function Agents() {
  const world = useWorld();
  const agents = useLive(useList(`${world.path}/agents`), ["agent.*", "member.*"]);
  const add = (
    <Button small icon={Plus} onClick={() => openAgentForm(world, agents.reload)}>
      {t("New agent")}
    </Button>
  );
  return (
    <Panel title={t("AI agents")} icon={Bot} actions={add}>
      <Loaded resource={agents}>
        {(all) =>
          all.length ? (
            <ul>
              {all.map((agent) => (
                <AgentRow key={agent.id} agent={agent} reload={agents.reload} />
              ))}
            </ul>
          ) : (
            <p class="blank">
              {t("Let a language model play an NPC. It knows and owns only what that NPC does.")}
            </p>
          )
        }
      </Loaded>
    </Panel>
  );
}

function AgentRow({ agent, reload }: { agent: Agent; reload: () => void }) {
  const world = useWorld();
  const { name } = agent;
  const plays = agent.character_ids.flatMap((id) => world.get("characters", id)?.name ?? []);
  const may = SCOPES.filter(({ value }) => agent.scopes.includes(value)).map(({ label }) =>
    label.toLowerCase(),
  );
  const revoke = async () => {
    if (
      await confirm(
        t("Revoke {name}?", { name }),
        t("Its token stops working at once, for good."),
        t("Revoke"),
      )
    )
      await api.delete(`${world.path}/agents/${agent.id}`).then(reload);
  };
  const menu = [
    { label: t("Edit…"), icon: Pencil, run: () => openAgentForm(world, reload, agent) },
    { label: t("Revoke…"), icon: Ban, danger: true, run: revoke },
  ];
  return (
    <li class="list-row">
      <Avatar name={name} icon={Bot} />
      <Caption name={name}>
        {plays.length ? t("Plays {list}", { list: plays.join(", ") }) : t("Plays nobody")}
        {" · "}
        {t("may {list}", { list: may.join(", ") })}
      </Caption>
      {!agent.allowance && plays.length > 0 && agent.scopes.includes("npc_control") && (
        <Badge>{t("No allowance")}</Badge>
      )}
      {agent.expired && <Badge tone="warning">{t("Expired")}</Badge>}
      <MoreButton name={name} entries={menu} />
    </li>
  );
}
