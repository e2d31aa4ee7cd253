/** Every place with who and what is in it, and the vault. */
import { EyeOff, Map as MapIcon, Plus, Search, Vault } from "lucide-preact";
import type { Place } from "../../api/types";
import { plural } from "../../format";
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
      <IconButton small icon={Search} label="Find an item" onClick={openFinder} />
      <Button small icon={Plus} label="New place" onClick={() => openPlaceForm(world)}>
        New
      </Button>
    </>
  );
  const list = (
    <>
      <Panel title="Places" actions={actions} class="index">
        <SearchList
          label="Places"
          rows={places}
          rowHeight={60}
          rowKey={({ id }) => id}
          text={({ name }) => name}
          empty={<p class="blank">No places yet.</p>}
        >
          {(place) => <PlaceRow place={place} isShown={place === shown} />}
        </SearchList>
        <Link
          href={gmUrl(world, "places", VAULT)}
          class="list-row vault"
          aria-current={isVault}
          {...dropTarget({ type: "world" })}
        >
          <Avatar name="The vault" icon={Vault} hue={300} />
          <Caption name="The vault">
            {stored ? `${plural(stored, "thing")}, out of play` : "For things out of play"}
          </Caption>
        </Link>
      </Panel>
      {adrift.length > 0 && (
        <Panel title="In no place">
          <People characters={adrift} />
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
        back={{ href: gmUrl(world, "places"), label: "All places" }}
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
        {things ? plural(things, "thing") : !people.length && "Empty"}
      </Caption>
      {hidden && <EyeOff class="secret-mark" role="img" aria-label="Secret" />}
    </Link>
  );
}

function VaultDetail() {
  return (
    <Panel title="The vault" icon={Vault}>
      <p class="muted">
        Only you see what is here. Prepare things in it, and move them out when their moment comes.
      </p>
      <ItemsPart
        title="Things"
        items={useWorld().heldBy("world")}
        holder={{ type: "world" }}
        empty="The vault is empty."
      />
    </Panel>
  );
}

function NoPlaces() {
  const world = useWorld();
  const start = (
    <Button kind="primary" icon={Plus} onClick={() => openPlaceForm(world)}>
      Make the first place
    </Button>
  );
  return (
    <div class="panel">
      <Empty icon={MapIcon} title="Where does the story begin?" action={start}>
        A tavern, a crossroads, a cell. Players see who and what is in the place where they stand.
      </Empty>
    </div>
  );
}
