/** Letting the server's model play an NPC, and following what a model does with one. */

import { Bot, BotOff, TriangleAlert } from "lucide-preact";
import { api } from "../../api/http";
import { fromServer } from "../../api/refusals";
import type { AutoplayView, Character, Deed, TurnReport } from "../../api/types";
import { useResource } from "../../api/use-resource";
import { clock, count, humanize, plainValue } from "../../format";
import { t } from "../../language";
import { useLive, useWorld } from "../../live/hooks";
import { Badge, Button, Empty, Form, Loaded, MoneyField, NumberField, openDialog, TextArea } from "../../ui";
import { Folded, Note, Part } from "../parts/layout";

const PROPOSED_ITEMS = 5;
const PROPOSED_SHARE_OF_PURSE = 0.1;
const TURNS_UNFOLDED = 3;

const useAutoplay = ({ id }: Character) =>
  useLive(useResource(`/characters/${id}/autoplay`), ["autoplay.*", "turn.*", "agent.*"]);

export function openAutoplay(character: Character) {
  openDialog(t("Let a model play {name}", { name: character.name }), (close) => (
    <Terms character={character} close={close} />
  ));
}

function Terms({ character, close }: { character: Character; close: () => void }) {
  const world = useWorld();
  const path = `/characters/${character.id}/autoplay` as const;
  const purse = world.get("sheets", character.sheet_id)?.purse ?? 0;
  const proposal = { money: Math.ceil(purse * PROPOSED_SHARE_OF_PURSE), items: PROPOSED_ITEMS };
  const save = ({
    brief,
    ...allowance
  }: {
    brief: string | null;
    money: number | null;
    items: number | null;
  }) => api.put(path, { brief, allowance: (allowance.money ?? allowance.items) === null ? null : allowance });
  const switchOff = (
    <Button icon={BotOff} onClick={() => api.delete(path).then(close)}>
      {t("Switch off")}
    </Button>
  );
  return (
    <Loaded resource={useAutoplay(character)}>
      {({ on, model, allowance }) => {
        if (!model) {
          return (
            <Empty icon={BotOff} title={t("This world has no model")} action={on && switchOff}>
              {t(
                "Whoever runs the server can name one with --model-url and --model, and allow it for this world's owner with --model-for. You can also connect a model of your own as an AI agent, under Players.",
              )}
            </Empty>
          );
        }
        const bounds = allowance ?? (on ? null : proposal);
        return (
          <Form submit={on ? t("Save") : t("Switch on")} onSubmit={save} actions={on && switchOff}>
            <TextArea
              name="brief"
              label={t("Brief")}
              rows={5}
              initial={character.brief}
              placeholder={t("Who they are, how they talk, what they want and what they charge.")}
              hint={t(
                "The model ({model}) reads this, and never your notes. Players can talk a model into telling what it knows.",
                { model },
              )}
            />
            <MoneyField
              name="money"
              placeholder={t("Any")}
              label={t("Money they may lose in an hour")}
              initial={bounds?.money}
            />
            <NumberField
              name="items"
              placeholder={t("Any")}
              label={t("Items they may lose in an hour")}
              min={0}
              initial={bounds?.items}
              hint={t("Both count net of what they get. Leave one empty for no bound.")}
            />
          </Form>
        );
      }}
    </Loaded>
  );
}

/** Shows nothing for an NPC that no model has played and none can. */
export function ModelPart({ character }: { character: Character }) {
  const state = useAutoplay(character).data;
  if (!state || !(state.model || state.on || state.turns.length)) return null;
  const [latest, earlier] = [state.turns.slice(0, TURNS_UNFOLDED), state.turns.slice(TURNS_UNFOLDED)];
  const change = (
    <Button small icon={Bot} onClick={() => openAutoplay(character)}>
      {state.on ? t("Change or switch off") : t("Let a model play them")}
    </Button>
  );
  return (
    <Part title={t("Model")} actions={change}>
      <p class="muted">{standing(state)}</p>
      {state.turns.length > 0 && (
        <p class="muted">{t("Tokens used today: {count}", { count: count(state.tokens_today) })}</p>
      )}
      <Turns turns={latest} />
      {earlier.length > 0 && (
        <Folded title={t("Earlier turns")}>
          <Turns turns={earlier} />
        </Folded>
      )}
    </Part>
  );
}

function standing({ on, model }: AutoplayView): string {
  if (!on) return t("The server's model is off.");
  if (!model) return t("The switch is on, but this world has no model now.");
  return t(
    "The model ({model}) plays them whenever a player is there. To try it alone, play as one of the party.",
    { model },
  );
}

function Turns({ turns }: { turns: TurnReport[] }) {
  if (!turns.length) return null;
  return (
    <ol class="turns">
      {turns.map(({ id, created_at, ended_at, deeds, calls, tokens, failure }) => (
        <li key={id}>
          <div class="row wrap">
            <time dateTime={created_at}>{clock(created_at)}</time>
            {ended_at ? (
              <small>
                {t("Calls: {count} · Tokens: {count2}", { count: count(calls), count2: count(tokens) })}
              </small>
            ) : (
              <Badge tone="accent">{t("Thinking")}</Badge>
            )}
          </div>
          {deeds.map((deed) => (
            <p class="prose">
              <strong>{humanize(deed.tool)}</strong> {argumentsInWords(deed)}
              {deed.error && <small class="refused">{t("Refused: {error}", { error: deed.error })}</small>}
            </p>
          ))}
          {failure && (
            <Note icon={TriangleAlert} tone="warning">
              {fromServer(failure.message)}
            </Note>
          )}
        </li>
      ))}
    </ol>
  );
}

/** Long arguments are cut short, and are then no longer JSON. */
function argumentsInWords(deed: Deed): string {
  try {
    const { content, text, channel: _, ...others } = JSON.parse(deed.arguments);
    const named = Object.entries(others).map(([name, value]) => `${humanize(name)}: ${plainValue(value)}`);
    return [...((content ?? text) ? [`“${plainValue(content ?? text)}”`] : []), ...named].join(" · ");
  } catch {
    return `${deed.arguments}…`;
  }
}
