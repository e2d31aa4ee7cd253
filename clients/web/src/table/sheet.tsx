import { Pencil, Users } from "lucide-preact";
import { api } from "../api/http";
import type { Body, Sheet } from "../api/types";
import { plainValue } from "../format";
import { t } from "../language";
import { PictureField } from "../pictures/upload";
import { Attributes, AttributesField, Badge, Button, Form, openDialog, TextField } from "../ui";
import type { Seat } from "./seat";

export function SheetView({ seat, sheet }: { seat: Seat; sheet: Sheet }) {
  const groups = seat.world
    .list("groups")
    .filter(({ character_ids }) => character_ids.includes(seat.character.id));
  const isBlank = !Object.keys(sheet.attributes).length && !sheet.capacities.length;
  return (
    <div class="stack">
      <Attributes values={sheet.attributes} />
      {sheet.capacities.length > 0 && <h3 class="eyebrow">{t("Abilities")}</h3>}
      {sheet.capacities.map(({ name, description, ...rest }) => (
        <div class="ability">
          {name != null && <strong>{plainValue(name)}</strong>}
          {description != null && <p class="prose muted">{plainValue(description)}</p>}
          <Attributes values={rest} />
        </div>
      ))}
      {isBlank && (
        <p class="muted">
          {t("A blank page. Write down strength, hit points or whatever your game keeps track of.")}
        </p>
      )}
      <div class="row wrap">
        {groups.map(({ id, name }) => (
          <Badge key={id} tone="accent" icon={Users}>
            {name}
          </Badge>
        ))}
      </div>
      {!seat.readOnly && (
        <Button icon={Pencil} onClick={() => openSheetEditor(sheet)}>
          {t("Edit sheet")}
        </Button>
      )}
    </div>
  );
}

function openSheetEditor(sheet: Sheet) {
  openDialog(t("Edit {name}", { name: sheet.name }), () => (
    <Form<Body<"PATCH /sheets/{sheet_id}">>
      submit={t("Save")}
      onSubmit={(_, changed) => api.patch(`/sheets/${sheet.id}`, changed)}
    >
      <TextField name="name" label={t("Name")} required initial={sheet.name} />
      <PictureField initial={sheet.avatar_url} />
      <AttributesField name="attributes" label={t("Attributes")} initial={sheet.attributes} />
    </Form>
  ));
}
