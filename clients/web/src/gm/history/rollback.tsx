import { api } from "../../api/http";
import { useFetched } from "../../api/use-resource";
import { dateAndTime } from "../../format";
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
  openDialog("Roll back to here?", () => <Rollback {...props} />);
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
    toast("Rolled back. To undo that, roll back to the line before it.");
  };
  return (
    <div class="stack">
      <p class="inset">
        <small>The game goes back to just after this, on {dateAndTime(at)}:</small>
        <br />
        <strong>{sentence}</strong>
      </p>
      <Loaded resource={preview}>
        {({ changes }) =>
          changes.length ? (
            <Form submit="Roll back" onSubmit={rollBack}>
              <Part title="What will change">
                <ChangeList
                  changes={changes}
                  name={namesIn(world, changes, name)}
                  words={["comes back", "disappears"]}
                />
              </Part>
              <small>
                Chat, members, who plays whom and pauses stay as they are. A rollback can itself be rolled
                back.
              </small>
              <TextField name="reason" label="Why, for your own record" />
            </Form>
          ) : (
            <p class="blank">The game is already as it was then.</p>
          )
        }
      </Loaded>
    </div>
  );
}
