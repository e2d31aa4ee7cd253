/** Sharing a heap, leaving money, and a stash's log. Players fetch this when they first open one. */
import { ArrowDownToLine, ArrowUpFromLine, ScrollText } from "lucide-preact";
import { useState } from "preact/hooks";
import { api, withQuery } from "../api/http";
import type { Character, Group, Holder, Item, StashLineView } from "../api/types";
import { useResource } from "../api/use-resource";
import { dateAndTime, money, stackName } from "../format";
import { t } from "../language";
import { useLive, useWorld } from "../live/hooks";
import { byName, type World } from "../live/world";
import { containersFor, rootHolder, type Seat } from "../table/seat";
import { Button, CheckField, Empty, Form, Loaded, MoneyField, openDialog, SelectField } from "../ui";
import { ChoicesField } from "../ui/fields";
import { collect, fromHeap, stashesOf } from "./taking";

/** Those who can have a share: the members of the stash that holds the heap, or whoever stands by it. */
function sharers(world: World, heap: Item): { value: string; label: string; isPc: boolean }[] {
  const root = rootHolder(world, heap);
  const option = ({ id, name, type }: Character) => ({ value: id, label: name, isPc: type === "PC" });
  const group = world.get("groups", root.id);
  if (group) return group.character_ids.flatMap((id) => world.get("characters", id) ?? []).map(option);
  const carrier = world.get("characters", root.id);
  const placeId = root.type === "place" ? root.id : carrier?.current_place_id;
  const there = placeId ? world.charactersIn(placeId) : carrier ? [carrier] : world.list("characters");
  return there.toSorted(byName).map(option);
}

/** Without an actor, the GM shares it. */
export function openShare(world: World, heap: Item, actor?: Character) {
  openDialog(t("Share {amount}", { amount: money(heap.money ?? 0, world.info.coins) }), () => (
    <Share heap={heap} actor={actor} />
  ));
}

function Share({ heap, actor }: { heap: Item; actor?: Character }) {
  const world = useWorld();
  const options = sharers(world, heap);
  // A player cannot name the members who are out of sight, so for a whole group the server chooses.
  const group = world.get("groups", rootHolder(world, heap).id);
  const [isForAll, setForAll] = useState(!!group);
  const share = ({ character_ids, amount }: { character_ids?: string[]; amount: number | null }) => {
    if (character_ids?.length === 0) throw new Error(t("Choose who gets a share."));
    return fromHeap(api.post(`/items/${heap.id}/share`, { character_ids, amount, actor_id: actor?.id }));
  };
  return (
    <Form submit={t("Share")} onSubmit={share}>
      {group && (
        <CheckField
          name="is_for_all"
          label={t("Among all the player characters of {name}", { name: group.name })}
          hint={t("Those who are elsewhere get their share too.")}
          initial
          onChange={setForAll}
        />
      )}
      {!isForAll && (
        <ChoicesField
          name="character_ids"
          label={t("Among")}
          options={options}
          initial={options.filter(({ isPc }) => isPc).map(({ value }) => value)}
        />
      )}
      <MoneyField
        name="amount"
        label={t("Only this much")}
        hint={t("Leave it empty to share all. What does not divide evenly stays in the heap.")}
      />
    </Form>
  );
}

export function openCollectSome(seat: Seat, heap: Item) {
  const take = ({ amount }: { amount: number | null }) => {
    if (!amount) throw new Error(t("Say how much."));
    return collect(seat, heap, amount);
  };
  openDialog(t("Collect some of {amount}", { amount: money(heap.money ?? 0, seat.world.info.coins) }), () => (
    <Form submit={t("Collect")} onSubmit={take}>
      <MoneyField name="amount" label={t("Amount")} />
    </Form>
  ));
}

export function openDropMoney(seat: Seat) {
  const { world, character } = seat;
  const place = world.get("places", character.current_place_id);
  const option = (to: Holder, label: string) => ({ value: JSON.stringify(to), label });
  const options = [
    ...stashesOf(seat).map(({ id, name }) =>
      option({ type: "group", id }, t("In the stash of {name}", { name })),
    ),
    ...(place ? [option({ type: "place", id: place.id }, t("On the ground"))] : []),
    ...containersFor(seat).map(({ id, name }) => option({ type: "item", id }, t("In {name}", { name }))),
  ];
  const drop = ({ amount, to }: { amount: number | null; to: string | null }) => {
    if (!amount) throw new Error(t("Say how much."));
    if (!to) throw new Error(t("There is nowhere to leave it."));
    return api.post(`/characters/${character.id}/drop-money`, { amount, to: JSON.parse(to) });
  };
  openDialog(t("Leave money"), () => (
    <Form submit={t("Leave it")} onSubmit={drop}>
      <MoneyField name="amount" label={t("Amount")} />
      <SelectField name="to" label={t("Where")} options={options} />
    </Form>
  ));
}

export function openStashLog(group: Group) {
  openDialog(t("Log of the stash of {name}", { name: group.name }), () => <StashLog group={group} />);
}

function lineInWords(world: World, line: StashLineView): string {
  const what = line.money ? money(line.money, world.info.coins) : stackName(line.name, line.quantity);
  const who = line.character_name ?? t("The GM");
  return line.direction === "in"
    ? t("{who} put in {what}.", { who, what })
    : t("{who} took out {what}.", { who, what });
}

function StashLog({ group }: { group: Group }) {
  const world = useWorld();
  const [cursor, setCursor] = useState<string | null>(null);
  const page = useResource(withQuery(`/groups/${group.id}/stash-log`, { cursor }));
  return (
    <Loaded resource={useLive(page, ["item.*", "money.*"])}>
      {({ items, next_cursor }) => (
        <div class="stack">
          {!items.length && <Empty icon={ScrollText} title={t("Nothing has come or gone yet")} />}
          <ul class="stack" aria-label={t("Stash log")}>
            {items.map((line) => (
              <li key={line.id} class="row">
                {line.direction === "in" ? <ArrowDownToLine /> : <ArrowUpFromLine />}
                <span class="grow">{lineInWords(world, line)}</span>
                <small>{dateAndTime(line.at)}</small>
              </li>
            ))}
          </ul>
          <div class="row">
            {cursor && (
              <Button small onClick={() => setCursor(null)}>
                {t("Newest")}
              </Button>
            )}
            {next_cursor && (
              <Button small onClick={() => setCursor(next_cursor)}>
                {t("Older")}
              </Button>
            )}
          </div>
        </div>
      )}
    </Loaded>
  );
}
