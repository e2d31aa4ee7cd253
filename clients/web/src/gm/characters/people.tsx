/** Characters as chips, and the menu that goes with one. */

import {
  Armchair,
  Bot,
  Coins,
  Copy,
  Eye,
  Footprints,
  History,
  Pencil,
  ScrollText,
  Skull,
} from "lucide-preact";
import type { Character } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { byName, type World } from "../../live/world";
import { navigate, pageUrl } from "../../router";
import { dropTarget } from "../../table/drag";
import { shopOf } from "../../trade/entrances";
import { Avatar, type MenuEntry, openMenu } from "../../ui";
import { belongings } from "../items/holders";
import { defeat, openDuplicate } from "../loot/dialogs";
import { deleteEntry } from "../parts/deleting";
import { gmUrl } from "../parts/layout";
import type { Selection } from "../parts/selection";
import { pauseEntry } from "../running/pausing";
import { shopEntries } from "../shops/entrances";
import { openAutoplay } from "./autoplay";
import { openCharacterEditor } from "./form";
import { openAdjustment } from "./money";
import { openTravel } from "./moving";

export function playedBy(world: World, { type, user_id }: Character): string {
  const player = world.member(user_id)?.display_name;
  return player ? t("Played by {player}", { player }) : type === "NPC" ? t("NPC") : t("No player yet");
}

/** PCs first. */
export const byRole = (a: Character, b: Character) =>
  Number(a.type === "NPC") - Number(b.type === "NPC") || byName(a, b);

export function characterMenu(world: World, character: Character): MenuEntry[] {
  const { id, name } = character;
  return [
    { label: t("View as them"), icon: Eye, run: () => navigate(gmUrl(world, "view-as", id)) },
    { label: t("Play as them"), icon: Armchair, run: () => navigate(pageUrl(world.id, "table", id)) },
    ...(character.type === "NPC"
      ? [{ label: t("Let a model play them…"), icon: Bot, run: () => openAutoplay(character) }]
      : []),
    { label: t("Edit…"), icon: Pencil, run: () => openCharacterEditor(world, character) },
    { label: t("Move…"), icon: Footprints, run: () => openTravel(world, name, [id]) },
    { label: t("Give or take money…"), icon: Coins, run: () => openAdjustment(character) },
    ...shopEntries(world, character),
    pauseEntry(world, "characters", id),
    { label: t("Where they have been"), icon: History, run: () => navigate(gmUrl(world, "history", id)) },
    {
      label: t("Duplicate…"),
      icon: Copy,
      run: () =>
        openDuplicate(name, `/characters/${id}`, t("Each is an NPC with the same sheet, purse and gear.")),
    },
    ...(character.type === "NPC" && character.current_place_id
      ? [{ label: t("Defeat"), icon: Skull, run: () => defeat(id) }]
      : []),
    deleteEntry({
      name,
      path: `/characters/${id}`,
      warning: t(
        "Their sheet stays among the templates. You can bring them back by rolling back in History.",
      ),
      holds: { count: belongings(world, id).length, spill: t("Drop them where they stood") },
    }),
  ];
}

export function People({
  characters,
  selection,
}: {
  characters: Character[];
  selection?: Selection<Character>;
}) {
  const world = useWorld();
  const open = (anchor: HTMLElement, character: Character) =>
    openMenu(anchor, character.name, [
      {
        label: t("Sheet and gear"),
        icon: ScrollText,
        run: () => navigate(gmUrl(world, "characters", character.id)),
      },
      ...characterMenu(world, character),
    ]);
  return (
    <ul class="people">
      {characters.toSorted(byRole).map((character) => (
        <li key={character.id}>
          <button
            type="button"
            class="person"
            aria-label={character.name}
            title={playedBy(world, character)}
            {...(selection?.isOn
              ? selection.handle(character.id)
              : {
                  "aria-haspopup": "menu",
                  onClick: (event: MouseEvent) => open(event.currentTarget as HTMLElement, character),
                })}
            {...dropTarget({ type: "character_bag", id: character.id })}
          >
            <Avatar name={character.name} url={character.avatar_url} size="small" />
            <strong class="truncate">{character.name}</strong>
            {character.type === "NPC" && (
              <small>{shopOf(world, character) ? t("Shopkeeper") : t("NPC")}</small>
            )}
          </button>
        </li>
      ))}
    </ul>
  );
}
