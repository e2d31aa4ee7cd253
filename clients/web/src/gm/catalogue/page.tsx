import { BookOpen, FileUp, Gift, Pencil, Plus, Sparkles, Tags } from "lucide-preact";
import { api } from "../../api/http";
import type { Definition } from "../../api/types";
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
    toast(isNew ? "The starter is added. Its tables are under Loot." : "This world has all of the starter.");
  };
  const menu = [
    { label: "Add the fantasy starter", icon: Sparkles, run: addStarter },
    { label: "Classifiers…", icon: Tags, run: openClassifiers },
  ];
  const actions = (
    <div class="row wrap">
      <Button small icon={FileUp} onClick={openImport}>
        Import or export
      </Button>
      <Button small icon={Plus} onClick={() => openDefinitionForm()}>
        New entry
      </Button>
      <MoreButton name="Catalogue" entries={menu} />
    </div>
  );
  const start = (
    <div class="row wrap catalogue-start">
      <Button kind="primary" icon={Sparkles} onClick={addStarter}>
        Add the fantasy starter
      </Button>
      <Button icon={FileUp} onClick={openImport}>
        Import your spreadsheet
      </Button>
    </div>
  );
  const empty = (
    <Empty icon={BookOpen} title="The catalogue is empty" action={start}>
      Write down arrows, potions and swords once, with their prices, then hand out as many as you like.
    </Empty>
  );
  return (
    <Panel title="Catalogue" icon={BookOpen} actions={actions}>
      <DefinitionList empty={empty}>{(definition) => <Row definition={definition} />}</DefinitionList>
    </Panel>
  );
}

function Row({ definition }: { definition: Definition }) {
  const name = definition.display_name;
  const menu = [
    { label: "Edit…", icon: Pencil, run: () => openDefinitionForm(definition) },
    deleteEntry({ name, path: definitionPath(useWorld(), definition) }),
  ];
  return (
    <div class="row">
      <button
        type="button"
        class="list-row grow"
        aria-label={`Edit ${name}`}
        onClick={() => openDefinitionForm(definition)}
      >
        <DefinitionLabel definition={definition} />
      </button>
      <Button small icon={Gift} label={`Give ${name}`} onClick={() => openGrant({ definition })}>
        Give
      </Button>
      <MoreButton name={name} entries={menu} />
    </div>
  );
}
