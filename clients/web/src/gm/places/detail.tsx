import { Eye, EyeOff, Footprints, History, Pencil, Skull, UserPlus } from "lucide-preact";
import { api } from "../../api/http";
import type { Place } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { navigate } from "../../router";
import { Attributes, Badge, Button } from "../../ui";
import { Scenery } from "../../ui/scenery";
import { openNewCharacter } from "../characters/form";
import { openGathering } from "../characters/moving";
import { People } from "../characters/people";
import { SeveralPeople } from "../characters/several";
import { ItemsPart } from "../items/list";
import { openDefeat } from "../loot/dialogs";
import { CAN_BE_UNDONE, deleteEntry } from "../parts/deleting";
import { gmUrl, MoreButton, Part, SecretNotes } from "../parts/layout";
import { SelectButton, useSelection } from "../parts/selection";
import { pauseEntry } from "../running/pausing";
import { NewShopButton } from "../shops/entrances";
import { openPlaceForm } from "./form";

export function PlaceDetail({ place }: { place: Place }) {
  const world = useWorld();
  const { id, name, hidden } = place;
  const path = `/places/${id}` as const;
  const people = world.charactersIn(id);
  const items = world.heldBy("place", id);
  const selection = useSelection(people);
  const menu = [
    {
      label: hidden ? t("Reveal to players") : t("Make secret"),
      icon: hidden ? Eye : EyeOff,
      run: () => api.patch(path, { hidden: !hidden }),
    },
    pauseEntry(world, "places", id),
    { label: t("Its history"), icon: History, run: () => navigate(gmUrl(world, "history", id)) },
    deleteEntry({
      name,
      path,
      warning: people.length
        ? t("Those who stand here will be in no place. {can_be_undone}", { can_be_undone: CAN_BE_UNDONE })
        : undefined,
      isOccupied: people.length > 0,
      holds: { count: items.length, spill: t("Move them to the vault") },
    }),
  ];
  const npcs = people.filter(({ type }) => type === "NPC");
  const exits = place.exits?.map((exit) => world.get("places", exit)?.name).join(", ");
  const peopleActions = (
    <>
      <SelectButton selection={selection} label={t("Select people")} />
      {npcs.length > 0 && (
        <Button small icon={Skull} onClick={() => openDefeat(world, npcs)}>
          {t("Defeat…")}
        </Button>
      )}
      {world.list("characters").length > people.length && (
        <Button small icon={Footprints} onClick={() => openGathering(world, place)}>
          {t("Bring here")}
        </Button>
      )}
      <Button small icon={UserPlus} onClick={() => openNewCharacter(world, { placeId: id })}>
        {t("New character")}
      </Button>
      <NewShopButton place={place} />
    </>
  );
  return (
    <section class="panel place" aria-label={name}>
      <div class="place-view">
        <Scenery seed={name} about={place.description} url={place.avatar_url} />
        <h2>{name}</h2>
        <div class="row over-scenery">
          <Button
            small
            icon={Pencil}
            label={t("Edit {name}", { name })}
            onClick={() => openPlaceForm(world, place)}
          >
            {t("Edit")}
          </Button>
          <MoreButton name={name} entries={menu} />
        </div>
      </div>
      {hidden && (
        <p>
          <Badge tone="secret" icon={EyeOff}>
            {t("Secret: only those here know of it")}
          </Badge>
        </p>
      )}
      {place.description && <p class="prose place-description">{place.description}</p>}
      <Attributes values={place.attributes} />
      {place.exits && (
        <p class="muted">{exits ? t("Exits lead to {exits}.", { exits }) : t("No exit leads out.")}</p>
      )}
      <SecretNotes notes={place.gm_notes} />
      <Part title={t("People")} actions={peopleActions}>
        <SeveralPeople selection={selection} />
        {people.length ? (
          <People characters={people} selection={selection} />
        ) : (
          <p class="blank">{t("Nobody is here.")}</p>
        )}
      </Part>
      <ItemsPart
        title={t("Things")}
        items={items}
        holder={{ type: "place", id }}
        empty={t("Nothing yet. Leave something to take, to find or to open.")}
      />
    </section>
  );
}
