import { Dices, SendHorizontal } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { t } from "../language";
import { useWorld } from "../live/hooks";
import { attempt, Button, CheckField, confirm, Form, IconButton, openDialog, TextField } from "../ui";
import { type Channel, say, speakerIn } from "./channels";
import { chatOf } from "./store";

const SIDES = [4, 6, 8, 10, 12, 20, 100];
const SLASH_WORD = /^\s*[/\\]\p{L}+/u;
const KNOWN_COMMAND = /^\s*\/(?:(?:gm)?r(?:oll)?(?=[\s\d([+-]|$|d[\d%f])|(?:w|whisper|me)(?=\s|$))/i;

/** An unknown `/word` may be a secret command that was mistyped. */
function isMeantAloud(word: string, channel: Channel): Promise<boolean> {
  const explanation = t(
    "The commands are /roll, /gmroll, /w NAME and /me. Post this as ordinary words? {audience}",
    { audience: channel.audience },
  );
  return confirm(t("{text} is not a command", { text: word.slice(0, 30) }), explanation, t("Post it"));
}

export function Composer({ channel }: { channel: Channel }) {
  const world = useWorld();
  const { drafts } = chatOf(world);
  const box = useRef<HTMLTextAreaElement>(null);
  const sending = useRef<Promise<unknown>>(Promise.resolve());
  const [inCharacter, setInCharacter] = useState(!world.isGm);
  const character = speakerIn(world, channel);
  const mayChoose = character && (world.isGm || channel.kind === "world");
  const speaker = mayChoose && !inCharacter ? undefined : character;
  const draft = drafts.value[channel.id] ?? "";
  const setDraft = (text: string) => {
    drafts.value = { ...drafts.value, [channel.id]: text };
  };
  // One after another, so that lines typed quickly arrive in order.
  const send = (content: string) => {
    const post = () => say(world, channel, content, speaker?.id);
    sending.current = sending.current.then(post, post);
    return sending.current;
  };
  const submit = async (event: Event) => {
    event.preventDefault();
    if (!draft.trim() || !box.current) return;
    const field = box.current;
    const unknown = !KNOWN_COMMAND.test(draft) && SLASH_WORD.exec(draft)?.[0].trim();
    if (unknown && !(await isMeantAloud(unknown, channel))) return field.focus();
    setDraft("");
    if (await attempt(send(draft), field)) return;
    setDraft([draft, drafts.value[channel.id]].filter((text) => text).join("\n"));
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Enter" && !event.shiftKey && !event.isComposing) submit(event);
  };
  const rollDice = () =>
    void openDialog(t("Roll dice"), (close) => <DiceTray send={send} onRolled={close} />);
  return (
    <form class="composer" onSubmit={submit}>
      <div class="row">
        <IconButton icon={Dices} label={t("Roll dice")} onClick={rollDice} />
        <textarea
          ref={box}
          rows={1}
          aria-label={t("Message")}
          placeholder={t("Speak, or /roll 2d6")}
          value={draft}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        <Button submit kind="primary" icon={SendHorizontal} label={t("Send")} />
      </div>
      <small class="row wrap speaking">
        <span class="truncate">
          {t("As {name}", { name: speaker?.name ?? world.member(world.userId)?.display_name })}
        </span>
        {mayChoose && (
          <button type="button" class="link truncate" onClick={() => setInCharacter(!inCharacter)}>
            {inCharacter ? t("Speak as yourself") : t("Speak as {name}", { name: character.name })}
          </button>
        )}
      </small>
    </form>
  );
}

function DiceTray({ send, onRolled }: { send: (content: string) => Promise<unknown>; onRolled: () => void }) {
  const [secret, setSecret] = useState(false);
  const roll = (dice: string) => send(`${secret ? "/gmroll" : "/roll"} ${dice}`);
  return (
    <Form submit={t("Roll")} onSubmit={({ dice }: { dice: string }) => roll(dice)}>
      <div class="dice-tray">
        {SIDES.map((sides) => (
          <Button key={sides} onClick={() => roll(`d${sides}`).then(onRolled)}>
            d{sides}
          </Button>
        ))}
      </div>
      <TextField
        name="dice"
        label={t("Or any dice")}
        required
        placeholder={t("2d6+3 damage")}
        hint={t(
          "d20 adv keeps the higher of two, d20 dis the lower; (2d6)*10 multiplies; 4d6kh3 keeps three; 1d6! explodes; 4dF is Fate. Words at the end are a label.",
        )}
      />
      <CheckField name="secret" label={t("Only the GM and I see it")} onChange={setSecret} />
    </Form>
  );
}
