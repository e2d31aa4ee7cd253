/** Every place with who and what is in it, and the vault. */
import { EyeOff, Map as MapIcon, Plus, Search, Vault } from "lucide-preact";
import type { Place } from "../../api/types";
import { plural, t } from "../../language";
import { useWorld } from "../../live/hooks";
import { byName } from "../../live/world";
import { Link } from "../../router";
import { dropTarget } from "../../table/drag";
import { Avatar, Button, Empty, IconButton, Panel, SearchList } from "../../ui";
import { thumbnailOf } from "../../ui/display";
import { Scenery } from "../../ui/scenery";
import { byRole, People } from "../characters/people";
import { openFinder } from "../items/finder";
import { ItemsPart, withContents } from "../items/list";
import { Caption, gmUrl, type SectionProps, Split } from "../parts/layout";
import { PlaceDetail } from "./detail";
import { FirstSteps } from "./first-steps";
import { openPlaceForm } from "./form";

const VAULT = "vault";
const MOST_FACES = 4;

export function PlacesPage({ chosenId }: SectionProps) {
  const world = useWorld();
  const places = world.list("places").toSorted(byName);
  const isVault = chosenId === VAULT;
  const chosen = world.get("places", chosenId);
  // The oldest, and not the busiest: the screen must not change under the GM as people travel.
  const shown = isVault ? undefined : (chosen ?? oldest(places));
  const stored = withContents(world, world.heldBy("world")).length;
  const adrift = world.charactersIn(null);
  const actions = (
    <>
      <IconButton small icon={Search} label={t("Find an item")} onClick={openFinder} />
      <Button small icon={Plus} label={t("New place")} onClick={() => openPlaceForm(world)}>
        {t("New")}
      </Button>
    </>
  );
  const list = (
    <>
      <Panel title={t("Places")} actions={actions} class="index">
        <SearchList
          label={t("Places")}
          rows={places}
          rowHeight={60}
          rowKey={({ id }) => id}
          text={({ name }) => name}
          empty={<p class="blank">{t("No places yet.")}</p>}
        >
          {(place) => <PlaceRow place={place} isShown={place === shown} />}
        </SearchList>
        <Link
          href={gmUrl(world, "places", VAULT)}
          class="list-row vault"
          aria-current={isVault}
          {...dropTarget({ type: "world" })}
        >
          <Avatar name={t("The vault")} icon={Vault} hue={300} />
          <Caption name={t("The vault")}>
            {stored
              ? t("{things}, out of play", { things: plural(stored, "{count} thing", "{count} things") })
              : t("For things out of play")}
          </Caption>
        </Link>
      </Panel>
      {adrift.length > 0 && (
        <Panel title={t("In no place")}>
          <People characters={adrift} />
          {adrift.some(({ type }) => type === "NPC") && (
            <small>{t("Defeated NPCs wait here, until you move or delete them.")}</small>
          )}
        </Panel>
      )}
    </>
  );
  return (
    <>
      <FirstSteps />
      <Split
        list={list}
        isChosen={isVault || !!chosen}
        back={{ href: gmUrl(world, "places"), label: t("All places") }}
      >
        {shown ? <PlaceDetail key={shown.id} place={shown} /> : isVault ? <VaultDetail /> : <NoPlaces />}
      </Split>
    </>
  );
}

const oldest = (places: Place[]) =>
  places.toSorted((a, b) => Date.parse(a.created_at) - Date.parse(b.created_at))[0];

function PlaceRow({
  place: { id, name, description, avatar_url, hidden },
  isShown,
}: {
  place: Place;
  isShown: boolean;
}) {
  const world = useWorld();
  const people = world.charactersIn(id).toSorted(byRole);
  const things = withContents(world, world.heldBy("place", id)).length;
  return (
    <Link
      href={gmUrl(world, "places", id)}
      class="list-row"
      aria-current={isShown}
      {...dropTarget({ type: "place", id })}
    >
      <span class="thumbnail">
        <Scenery seed={name} about={description} url={avatar_url && thumbnailOf(avatar_url)} />
      </span>
      <Caption name={name}>
        {people.length > 0 && (
          <span class="faces" role="img" aria-label={people.map(({ name }) => name).join(", ")}>
            {people.slice(0, MOST_FACES).map((one) => (
              <Avatar key={one.id} name={one.name} url={one.avatar_url} size="small" />
            ))}
            {people.length > MOST_FACES && <span>+{people.length - MOST_FACES}</span>}
          </span>
        )}
        {things ? plural(things, "{count} thing", "{count} things") : !people.length && t("Empty")}
      </Caption>
      {hidden && <EyeOff class="secret-mark" role="img" aria-label={t("Secret")} />}
    </Link>
  );
}

function VaultDetail() {
  return (
    <Panel title={t("The vault")} icon={Vault}>
      <p class="muted">
        {t("Only you see what is here. Prepare things in it, and move them out when their moment comes.")}
      </p>
      <ItemsPart
        title={t("Things")}
        items={useWorld().heldBy("world")}
        holder={{ type: "world" }}
        empty={t("The vault is empty.")}
      />
    </Panel>
  );
}

function NoPlaces() {
  const world = useWorld();
  const start = (
    <Button kind="primary" icon={Plus} onClick={() => openPlaceForm(world)}>
      {t("Make the first place")}
    </Button>
  );
  return (
    <div class="panel">
      <Empty icon={MapIcon} title={t("Where does the story begin?")} action={start}>
        {t("A tavern, a crossroads, a cell. Players see who and what is in the place where they stand.")}
      </Empty>
    </div>
  );
}
