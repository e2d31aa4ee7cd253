import { Footprints, Pencil, Plus, UsersRound } from "lucide-preact";
import { useState } from "preact/hooks";
import { api, withQuery } from "../../api/http";
import type { Group } from "../../api/types";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { byName, type World } from "../../live/world";
import { openStashLog } from "../../loot/dialogs";
import { Avatar, Button, Empty, Form, openDialog, Panel, SearchList, SelectField } from "../../ui";
import { ItemsPart } from "../items/list";
import { CAN_BE_UNDONE, deleteEntry } from "../parts/deleting";
import { ChoicesField, NameField, optionsOf } from "../parts/fields";
import { Caption, MoreButton } from "../parts/layout";
import { pauseEntry } from "../running/pausing";
import { openTravel } from "./moving";

function openGroupForm(world: World, group?: Group) {
  // Follows each answer, so that saving again after a refusal goes on from there.
  let saved = group;
  const save = async ({
    name,
    members,
    stash,
    contents,
  }: {
    name: string;
    members: string[];
    stash: Group["stash"];
    contents?: string;
  }) => {
    saved ??= await api.post(`${world.path}/groups`, { name, stash });
    const { id, character_ids: before } = saved;
    if (name !== saved.name || stash !== (saved.stash ?? "none"))
      saved = await api.patch(withQuery(`/groups/${id}`, { contents }), { name, stash });
    for (const character_id of members)
      if (!before.includes(character_id)) saved = await api.post(`/groups/${id}/members`, { character_id });
    for (const leaver of before)
      if (!members.includes(leaver)) saved = await api.delete(`/groups/${id}/members/${leaver}`);
  };
  openDialog(group ? t("Edit {name}", { name: group.name }) : t("New group"), () => (
    <Form submit={group ? t("Save") : t("Create group")} onSubmit={save}>
      <NameField initial={group?.name} placeholder={t("The party")} />
      <ChoicesField
        name="members"
        label={t("Members")}
        options={optionsOf(world.list("characters"))}
        initial={group?.character_ids}
      />
      <StashFields group={group} />
    </Form>
  ));
}

function StashFields({ group }: { group?: Group }) {
  const [stash, setStash] = useState<string>(group?.stash ?? "none");
  const holdsThings = useWorld().heldBy("group", group?.id).length > 0;
  const kinds = [
    { value: "none", label: t("No stash") },
    { value: "open", label: t("Members put in and take out") },
    { value: "deposit_only", label: t("Members put in; only you take out") },
  ];
  const fates = [
    { value: "spill", label: t("Move it to the vault") },
    { value: "delete", label: t("Delete it") },
  ];
  return (
    <>
      <SelectField
        name="stash"
        label={t("Stash")}
        hint={t("Members reach it wherever they stand.")}
        options={kinds}
        initial={stash}
        onChange={setStash}
      />
      {stash === "none" && holdsThings && (
        <SelectField name="contents" label={t("What the stash holds")} options={fates} />
      )}
    </>
  );
}

function Stash({ group }: { group: Group }) {
  const items = useWorld().heldBy("group", group.id);
  return (
    <Panel
      title={t("Stash of {name}", { name: group.name })}
      actions={
        <Button small onClick={() => openStashLog(group)}>
          {t("Log")}
        </Button>
      }
    >
      <ItemsPart
        title={t("Things")}
        items={items}
        holder={{ type: "group", id: group.id }}
        empty={t("The stash is empty.")}
      />
    </Panel>
  );
}

export function Groups() {
  const world = useWorld();
  const add = (
    <Button small icon={Plus} onClick={() => openGroupForm(world)}>
      {t("New group")}
    </Button>
  );
  const empty = (
    <Empty icon={UsersRound} title={t("No groups yet")}>
      {t("A group, such as the party, can share a stash, and be moved, paused or sent a sound all at once.")}
    </Empty>
  );
  return (
    <>
      <Panel title={t("Groups")} actions={add}>
        <SearchList
          label={t("Groups")}
          rows={world.list("groups").toSorted(byName)}
          rowKey={({ id }) => id}
          text={({ name }) => name}
          empty={empty}
        >
          {(group) => <GroupRow group={group} />}
        </SearchList>
      </Panel>
      {world
        .list("groups")
        .filter(({ stash }) => stash)
        .toSorted(byName)
        .map((group) => (
          <Stash key={group.id} group={group} />
        ))}
    </>
  );
}

function GroupRow({ group }: { group: Group }) {
  const world = useWorld();
  const { id, name, character_ids: members } = group;
  const menu = [
    { label: t("Edit…"), icon: Pencil, run: () => openGroupForm(world, group) },
    members.length > 0 && {
      label: t("Move them all…"),
      icon: Footprints,
      run: () => openTravel(world, name, members),
    },
    pauseEntry(world, "groups", id),
    deleteEntry({
      name,
      path: `/groups/${id}`,
      warning: t("Its characters stay. {can_be_undone}", { can_be_undone: CAN_BE_UNDONE }),
      holds: { count: world.heldBy("group", id).length, spill: t("Move them to the vault") },
    }),
  ];
  return (
    <div class="list-row">
      <Avatar name={name} icon={UsersRound} />
      <Caption name={name}>
        {members.map((member) => world.get("characters", member)?.name).join(", ") || t("No members")}
      </Caption>
      <MoreButton name={name} entries={menu} />
    </div>
  );
}
