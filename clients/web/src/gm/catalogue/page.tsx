import { BookOpen, FileUp, Gift, Pencil, Plus, Sparkles, Tags } from "lucide-preact";
import { api } from "../../api/http";
import type { Definition } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { Button, Empty, Panel, toast } from "../../ui";
import { openImport } from "../import/open";
import { deleteEntry } from "../parts/deleting";
import { MoreButton } from "../parts/layout";
import { openClassifiers } from "./classifiers";
import { definitionPath } from "./definitions";
import { openDefinitionForm } from "./form";
import { openGrant } from "./grant";
import { DefinitionLabel, DefinitionList } from "./list";

export function CataloguePage() {
  const world = useWorld();
  const addStarter = async () => {
    const added = await api.post(`${world.path}/starter`, { name: "fantasy" });
    const isNew = added.definitions_created + added.tables_created > 0;
    toast(
      isNew ? t("The starter is added. Its tables are under Loot.") : t("This world has all of the starter."),
    );
  };
  const menu = [
    { label: t("Add the fantasy starter"), icon: Sparkles, run: addStarter },
    { label: t("Classifiers…"), icon: Tags, run: openClassifiers },
  ];
  const actions = (
    <div class="row wrap">
      <Button small icon={FileUp} onClick={openImport}>
        {t("Import or export")}
      </Button>
      <Button small icon={Plus} onClick={() => openDefinitionForm()}>
        {t("New entry")}
      </Button>
      <MoreButton name={t("Catalogue")} entries={menu} />
    </div>
  );
  const start = (
    <div class="row wrap catalogue-start">
      <Button kind="primary" icon={Sparkles} onClick={addStarter}>
        {t("Add the fantasy starter")}
      </Button>
      <Button icon={FileUp} onClick={openImport}>
        {t("Import your spreadsheet")}
      </Button>
    </div>
  );
  const empty = (
    <Empty icon={BookOpen} title={t("The catalogue is empty")} action={start}>
      {t("Write down arrows, potions and swords once, with their prices, then hand out as many as you like.")}
    </Empty>
  );
  return (
    <Panel title={t("Catalogue")} icon={BookOpen} actions={actions}>
      <DefinitionList empty={empty}>{(definition) => <Row definition={definition} />}</DefinitionList>
    </Panel>
  );
}

function Row({ definition }: { definition: Definition }) {
  const name = definition.display_name;
  const menu = [
    { label: t("Edit…"), icon: Pencil, run: () => openDefinitionForm(definition) },
    deleteEntry({ name, path: definitionPath(useWorld(), definition) }),
  ];
  return (
    <div class="row">
      <button
        type="button"
        class="list-row grow"
        aria-label={t("Edit {name}", { name })}
        onClick={() => openDefinitionForm(definition)}
      >
        <DefinitionLabel definition={definition} />
      </button>
      <Button small icon={Gift} label={t("Give {name}", { name })} onClick={() => openGrant({ definition })}>
        {t("Give")}
      </Button>
      <MoreButton name={name} entries={menu} />
    </div>
  );
}
