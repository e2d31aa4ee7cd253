import { BookOpen, FileSpreadsheet, Gift, Pencil, Plus, Tags } from "lucide-preact";
import type { Definition } from "../../api/types";
import { useWorld } from "../../live/hooks";
import { Button, Empty, Panel } from "../../ui";
import { deleteEntry } from "../parts/deleting";
import { MoreButton } from "../parts/layout";
import { openClassifiers } from "./classifiers";
import { definitionPath } from "./definitions";
import { openDefinitionForm } from "./form";
import { openGrant } from "./grant";
import { openImport } from "./import";
import { DefinitionLabel, DefinitionList } from "./list";

export function CataloguePage() {
  const actions = (
    <div class="row wrap">
      <Button small icon={FileSpreadsheet} onClick={openImport}>
        Import a list
      </Button>
      <Button small icon={Plus} onClick={() => openDefinitionForm()}>
        New entry
      </Button>
      <MoreButton name="Catalogue" entries={[{ label: "Classifiers…", icon: Tags, run: openClassifiers }]} />
    </div>
  );
  const start = (
    <Button kind="primary" icon={FileSpreadsheet} onClick={openImport}>
      Import your spreadsheet
    </Button>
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
