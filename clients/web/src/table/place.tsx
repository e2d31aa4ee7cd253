import { Coins, Drama, Footprints, Handshake, MapPin, MapPinOff, MessageCircle, Store } from "lucide-preact";
import type { Character, Place } from "../api/types";
import { whisperTo } from "../chat/channels";
import { t } from "../language";
import { byName } from "../live/world";
import { hasLoot, takeAll } from "../loot/taking";
import { openPayDialog } from "../market/dialogs";
import { navigate, pageUrl } from "../router";
import { ShopSigns, shopOf, startTrade, visitShop } from "../trade/entrances";
import { Attributes, Avatar, attempt, Button, Empty, openDialog, openMenu, SearchList } from "../ui";
import { Scenery } from "../ui/scenery";
import { dropTarget } from "./drag";
import { ItemTree } from "./item-tree";
import { travel } from "./moves";
import { companions, playable, type Seat } from "./seat";

export function PlaceView({ seat }: { seat: Seat }) {
  const { world, character } = seat;
  const place = world.get("places", character.current_place_id);
  const travelButton = !seat.readOnly && (
    <Button small icon={Footprints} onClick={() => openTravelDialog(seat)}>
      {t("Travel")}
    </Button>
  );
  if (!place) {
    return (
      <section class="panel">
        <Empty
          icon={MapPinOff}
          title={t("{name} is between places", { name: character.name })}
          action={travelButton}
        />
      </section>
    );
  }
  const people = companions(seat);
  const items = world.heldBy("place", place.id);
  return (
    <section class="panel place" aria-label={place.name}>
      <div class="place-view">
        <Scenery seed={place.name} about={place.description} url={place.avatar_url} />
        <h2>{place.name}</h2>
        {travelButton}
      </div>
      {place.description && <p class="prose place-description">{place.description}</p>}
      <Attributes values={place.attributes} />
      <h3 class="eyebrow">{t("Who is here")}</h3>
      {people.length ? (
        <ul class="people" aria-label={t("Who is here")}>
          {people.toSorted(byName).map((person) => (
            <Person key={person.id} seat={seat} person={person} />
          ))}
        </ul>
      ) : (
        <p class="muted">{t("Nobody but {name}.", { name: character.name })}</p>
      )}
      <ShopSigns seat={seat} />
      <section class="ground" aria-label={t("Ground")} {...dropTarget({ type: "place", id: place.id })}>
        <div class="row">
          <h3 class="eyebrow grow">{t("In sight")}</h3>
          {!seat.readOnly && <TakeAll seat={seat} place={place} />}
        </div>
        {items.length ? (
          <ItemTree key={place.id} seat={seat} label={t("Things in sight")} items={items} />
        ) : (
          <p class="muted">{t("Nothing here catches the eye.")}</p>
        )}
      </section>
    </section>
  );
}

/** Empties the bodies if any hold something, and otherwise picks up what lies about. */
function TakeAll({ seat, place }: { seat: Seat; place: Place }) {
  const ground = { type: "place", id: place.id } as const;
  const bodies = seat.world
    .heldBy("place", place.id)
    .filter(({ container }) => container?.is_body && container.is_open)
    .map(({ id }) => ({ type: "item", id }) as const)
    .filter((body) => hasLoot(seat, body));
  if (bodies.length > 1)
    return (
      <Button small kind="primary" onClick={() => takeAll(seat, ...bodies)}>
        {t("Loot the bodies")}
      </Button>
    );
  if (bodies.length || !hasLoot(seat, ground)) return null;
  return (
    <Button small kind="quiet" label={t("Take all in sight")} onClick={() => takeAll(seat, ground)}>
      {t("Take all")}
    </Button>
  );
}

function Person({ seat, person }: { seat: Seat; person: Character }) {
  const { world } = seat;
  const player = world.member(person.user_id)?.display_name ?? t("No player");
  const more = ({ currentTarget }: { currentTarget: HTMLElement }) =>
    openMenu(currentTarget, person.name, [
      !!shopOf(world, person) && {
        label: t("Browse the shop"),
        icon: Store,
        run: () => visitShop(seat, person),
      },
      { label: t("Whisper"), icon: MessageCircle, run: () => whisperTo(world, person) },
      { label: t("Trade…"), icon: Handshake, run: () => startTrade(seat, person) },
      { label: t("Pay…"), icon: Coins, run: () => openPayDialog(seat, person) },
      playable(world).includes(person) && {
        label: t("Play as {name}", { name: person.name }),
        icon: Drama,
        run: () => navigate(pageUrl(world.id, "table", person.id)),
      },
    ]);
  return (
    <li>
      <button
        type="button"
        class="person"
        aria-label={person.name}
        aria-haspopup="menu"
        disabled={seat.readOnly}
        onClick={more}
        {...dropTarget({ type: "character_hand", id: person.id })}
      >
        <Avatar name={person.name} url={person.avatar_url} />
        <span class="grow">
          <strong class="truncate">{person.name}</strong>
          <small class="truncate">
            {shopOf(world, person)
              ? t("Shopkeeper")
              : person.type === "NPC"
                ? t("NPC")
                : player === person.name
                  ? t("Player")
                  : player}
          </small>
        </span>
      </button>
    </li>
  );
}

function openTravelDialog(seat: Seat) {
  openDialog(t("Where does {name} go?", { name: seat.character.name }), (close) => (
    <Destinations seat={seat} onArrival={close} />
  ));
}

function Destinations({ seat, onArrival }: { seat: Seat; onArrival: () => void }) {
  const { world, character } = seat;
  const exits = world.isGm ? null : world.get("places", character.current_place_id)?.exits;
  const places = world
    .list("places")
    .filter(({ id }) => id !== character.current_place_id && (exits?.includes(id) ?? true));
  const go = async (place: Place, button: HTMLElement) =>
    (await attempt(travel(seat, place.id), button)) && onArrival();
  const nowhere = (
    <Empty icon={MapPinOff} title={t("Nowhere else to go")}>
      {t("Other places appear here as the GM reveals them.")}
    </Empty>
  );
  return (
    <SearchList
      label={t("Places")}
      rows={places.toSorted(byName)}
      rowKey={({ id }) => id}
      text={({ name }) => name}
      empty={nowhere}
    >
      {(place) => (
        <button
          type="button"
          class="list-row"
          aria-label={place.name}
          onClick={(event) => go(place, event.currentTarget)}
        >
          <Avatar name={place.name} url={place.avatar_url} icon={MapPin} />
          <span class="grow">
            <strong class="truncate">{place.name}</strong>
            <small class="truncate">{place.description}</small>
          </span>
        </button>
      )}
    </SearchList>
  );
}
