import { Ban } from "lucide-preact";
import { useState } from "preact/hooks";
import { ApiError, api } from "../../api/http";
import { refusalInWords } from "../../api/refusals";
import { useFetched } from "../../api/use-resource";
import { dateAndTime } from "../../format";
import { t } from "../../language";
import { useLive, useWorld } from "../../live/hooks";
import { Form, Loaded, openDialog, toast } from "../../ui";
import type { NameOf } from "../items/holders";
import { Note, Part } from "../parts/layout";
import { ChangeList } from "./changes";
import { type Entry, namesIn } from "./names";

interface Props {
  entry: Entry;
  sentence: string;
  name: NameOf;
}

export function openUndo(props: Props) {
  openDialog(t("Undo this?"), () => <Undo {...props} />);
}

/** The preview follows the game, as a rollback's does. */
function Undo({ entry: { seq, at, actor }, sentence, name }: Props) {
  const world = useWorld();
  const [isAll, setAll] = useState(false);
  const path = `${world.path}/revert` as const;
  const which = isAll ? { actor_id: actor.id, since_seq: seq - 1 } : { seqs: [seq] };
  const preview = useLive(
    useFetched(`${path} ${isAll}`, () => api.post(path, { ...which, dry_run: true })),
    ["*"],
  );
  const undo = async () => {
    await api.post(path, which);
    toast(t("Undone. That is a line of history too, and can be undone in its turn."));
  };
  const refusal =
    preview.error instanceof ApiError && preview.error.code === "changed_since" && preview.error;
  return (
    <div class="stack">
      <p class="inset">
        <small>{dateAndTime(at)}</small>
        <br />
        <strong>{sentence}</strong>
      </p>
      {actor.type !== "system" && (
        <label class="check">
          <input type="checkbox" checked={isAll} onChange={() => setAll(!isAll)} />
          <span>{t("Also undo all that {name} did since", { name: actor.name })}</span>
        </label>
      )}
      {refusal ? (
        <Note icon={Ban} tone="warning">
          <p>{refusalInWords(refusal)}</p>
          <small>{t("Undo the later lines first, or roll the whole game back.")}</small>
        </Note>
      ) : (
        <Loaded resource={preview}>
          {({ changes }) =>
            changes.length ? (
              <Form submit={t("Undo")} onSubmit={undo}>
                <Part title={t("What will change")}>
                  <ChangeList
                    changes={changes}
                    name={namesIn(world, changes, name)}
                    words={[t("comes back"), t("disappears")]}
                  />
                </Part>
                <small>{t("All else stays as it is, and so does the chat.")}</small>
              </Form>
            ) : (
              <p class="blank">{t("There is nothing in the game to undo.")}</p>
            )
          }
        </Loaded>
      )}
    </div>
  );
}
