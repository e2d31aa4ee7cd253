import { Armchair, Coins, Eye, Pencil } from "lucide-preact";
import type { Character } from "../../api/types";
import { money } from "../../format";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { Load } from "../../loot/load";
import { openLedger } from "../../market/wallet";
import { Portrait } from "../../pictures/upload";
import { Link, pageUrl } from "../../router";
import { SheetView } from "../../table/sheet";
import { Button } from "../../ui";
import { belongings } from "../items/holders";
import { ItemsPart } from "../items/list";
import { gmUrl, MoreButton, Part, SecretNotes } from "../parts/layout";
import { ShopButton } from "../shops/entrances";
import { ModelPart } from "./autoplay";
import { openCharacterEditor } from "./form";
import { Mind } from "./mind";
import { openAdjustment } from "./money";
import { characterMenu, playedBy } from "./people";
import { Reservations } from "./reservations";
import { visionInWords } from "./sheet-fields";

export function CharacterDetail({ character }: { character: Character }) {
  const world = useWorld();
  const { id, name } = character;
  const sheet = world.get("sheets", character.sheet_id);
  const place = world.get("places", character.current_place_id);
  if (!sheet) return null;
  const edit = (
    <Button
      small
      icon={Pencil}
      label={t("Edit {name}", { name })}
      onClick={() => openCharacterEditor(world, character)}
    >
      {t("Edit")}
    </Button>
  );
  return (
    <section class="panel" aria-label={name}>
      <div class="row">
        <Portrait character={character} />
        <div class="grow">
          <h2>{name}</h2>
          <p class="muted">
            {playedBy(world, character)} ·{" "}
            {place ? <Link href={gmUrl(world, "places", place.id)}>{place.name}</Link> : t("In no place")}
          </p>
        </div>
        <MoreButton name={name} entries={characterMenu(world, character)} />
      </div>
      <div class="row wrap">
        <Link href={gmUrl(world, "view-as", id)} class="button small">
          <Eye />
          {t("View as them")}
        </Link>
        <Link href={pageUrl(world.id, "table", id)} class="button small">
          <Armchair />
          {t("Play as them")}
        </Link>
        {edit}
        <ShopButton character={character} />
      </div>
      <SecretNotes notes={sheet.gm_notes} />
      {character.type === "NPC" && <ModelPart character={character} />}
      {character.type === "NPC" && <Mind npc={character} />}
      <Part title={t("Purse")}>
        <div class="row wrap">
          <p class="purse grow">
            <Coins />
            {money(sheet.purse, world.info.coins)}
          </p>
          <Button small onClick={() => openLedger(character)}>
            {t("Ledger")}
          </Button>
          <Button small onClick={() => openAdjustment(character)}>
            {t("Give or take")}
          </Button>
        </div>
      </Part>
      <Reservations character={character} />
      <ItemsPart
        title={t("Belongings")}
        items={belongings(world, id)}
        holder={{ type: "character_bag", id }}
        empty={t("Empty-handed.")}
      />
      <Part title={t("Sheet")} actions={<Load seat={{ world, character }} />}>
        <p class="muted">
          {t("{sight} (vision {vision}) · a bag of {bag_slots} slots", {
            sight: visionInWords(sheet.vision),
            vision: sheet.vision,
            bag_slots: sheet.bag_slots,
          })}
        </p>
        <SheetView seat={{ world, character, readOnly: true }} sheet={sheet} />
      </Part>
    </section>
  );
}
