/** One place to drop any file. It is read as a dry run, and shown, before anything changes. */
import { Download, FileUp } from "lucide-preact";
import { useState } from "preact/hooks";
import { api, explain } from "../../api/http";
import { useFetched } from "../../api/use-resource";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { byName } from "../../live/world";
import { Button, openMenu } from "../../ui";
import { CharacterPreview } from "./character";
import { ListPreview } from "./list";
import { Progress } from "./parts";
import { type Choices, readFile } from "./reading";
import { TablesPreview } from "./tables";

export function ImportScreen({ close }: { close: () => void }) {
  const [chosen, setChosen] = useState<{ file: File; round: number }>();
  const choose = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    const file = input.files?.[0];
    if (file) setChosen({ file, round: (chosen?.round ?? 0) + 1 });
    // So that the same file, once mended, can be chosen again.
    input.value = "";
  };
  return (
    <div class="stack">
      <label class={chosen ? "file-drop chosen" : "file-drop"}>
        <FileUp />
        <strong>{chosen?.file.name ?? t("Choose a file, or drop it here")}</strong>
        <small>
          {chosen
            ? t("Choose another")
            : t(
                "An item list, a character or a roll table: a spreadsheet, Markdown, or a file from Foundry VTT, D&D Beyond, Pathbuilder, 5etools or Open5e. You see the result before anything changes.",
              )}
        </small>
        <input type="file" aria-label={t("File to import")} onChange={choose} />
      </label>
      {chosen ? <Preview key={chosen.round} file={chosen.file} close={close} /> : <Exports />}
    </div>
  );
}

function Preview({ file, close }: { file: File; close: () => void }) {
  const world = useWorld();
  const [choices, setChoices] = useState<Choices>({ infer: true, number: 1 });
  const { data, error } = useFetched(JSON.stringify(choices), () => readFile(world, file, choices));
  const choose = (changes: Partial<Choices>) => setChoices({ ...choices, kind: data?.kind, ...changes });
  if (error) {
    return (
      <>
        <p class="form-error" role="alert">
          {explain(error)}
        </p>
        {choices.kind && (
          <div class="form-actions">
            <Button onClick={() => setChoices({ infer: choices.infer, number: 1 })}>{t("Go back")}</Button>
          </div>
        )}
      </>
    );
  }
  if (!data) return <Progress>{t("Reading the file. Nothing changes yet.")}</Progress>;
  const shared = { file, choices, choose, close };
  if (data.kind === "character") return <CharacterPreview report={data.report} {...shared} />;
  if (data.kind === "roll_table") return <TablesPreview report={data.report} {...shared} />;
  return <ListPreview report={data.report} {...shared} />;
}

function Exports() {
  const world = useWorld();
  const cast = world.list("characters").toSorted(byName);
  const chooseCharacter = (button: HTMLElement) =>
    openMenu(
      button,
      t("Whose gear?"),
      cast.map(({ id, name }) => ({
        label: name,
        icon: Download,
        run: () => api.download(`/characters/${id}/inventory/export`, `${name}.csv`),
      })),
    );
  return (
    <div class="row wrap">
      <Button
        small
        icon={Download}
        disabled={!world.list("item_definitions").length}
        onClick={() =>
          api.download(`${world.path}/item-definitions/export?format=csv`, `${world.info.name}.csv`)
        }
      >
        {t("Export the catalogue as CSV")}
      </Button>
      <Button small icon={Download} disabled={!cast.length} onClick={chooseCharacter}>
        {t("Export a character's gear as CSV")}
      </Button>
    </div>
  );
}
