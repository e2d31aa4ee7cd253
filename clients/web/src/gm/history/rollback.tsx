import { api } from "../../api/http";
import { useFetched } from "../../api/use-resource";
import { dateAndTime } from "../../format";
import { t } from "../../language";
import { useLive, useWorld } from "../../live/hooks";
import { Form, Loaded, openDialog, TextField, toast } from "../../ui";
import type { NameOf } from "../items/holders";
import { Part } from "../parts/layout";
import { ChangeList } from "./changes";
import { type Entry, namesIn } from "./names";

interface Props {
  entry: Entry;
  sentence: string;
  name: NameOf;
}

export function openRollback(props: Props) {
  openDialog(t("Roll back to here?"), () => <Rollback {...props} />);
}

/** The preview follows the game, so it holds whatever players do while the GM thinks. */
function Rollback({ entry: { seq, at }, sentence, name }: Props) {
  const world = useWorld();
  const path = `${world.path}/rollback` as const;
  const preview = useLive(
    useFetched(path, () => api.post(path, { seq, dry_run: true })),
    ["*"],
  );
  const rollBack = async ({ reason }: { reason: string | null }) => {
    await api.post(path, { seq, reason });
    toast(t("Rolled back. To undo that, roll back to the line before it."));
  };
  return (
    <div class="stack">
      <p class="inset">
        <small>{t("The game goes back to just after this, on {date}:", { date: dateAndTime(at) })}</small>
        <br />
        <strong>{sentence}</strong>
      </p>
      <Loaded resource={preview}>
        {({ changes }) =>
          changes.length ? (
            <Form submit={t("Roll back")} onSubmit={rollBack}>
              <Part title={t("What will change")}>
                <ChangeList
                  changes={changes}
                  name={namesIn(world, changes, name)}
                  words={[t("comes back"), t("disappears")]}
                />
              </Part>
              <small>
                {t(
                  "Chat, members, who plays whom and pauses stay as they are. A rollback can itself be rolled back.",
                )}
              </small>
              <TextField name="reason" label={t("Why, for your own record")} />
            </Form>
          ) : (
            <p class="blank">{t("The game is already as it was then.")}</p>
          )
        }
      </Loaded>
    </div>
  );
}
