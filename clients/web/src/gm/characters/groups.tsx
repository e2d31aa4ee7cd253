import { Footprints, Pencil, Plus, UsersRound } from "lucide-preact";
import { api } from "../../api/http";
import type { Group } from "../../api/types";
import { useWorld } from "../../live/hooks";
import { byName, type World } from "../../live/world";
import { Avatar, Button, Empty, Form, openDialog, Panel, SearchList } from "../../ui";
import { CAN_BE_UNDONE, deleteEntry } from "../parts/deleting";
import { ChoicesField, NameField, optionsOf } from "../parts/fields";
import { Caption, MoreButton } from "../parts/layout";
import { pauseEntry } from "../running/pausing";
import { openTravel } from "./moving";

function openGroupForm(world: World, group?: Group) {
  // Follows each answer, so that saving again after a refusal goes on from there.
  let saved = group;
  const save = async ({ name, members }: { name: string; members: string[] }) => {
    saved ??= await api.post(`${world.path}/groups`, { name });
    const { id, character_ids: before } = saved;
    if (name !== saved.name) saved = await api.patch(`/groups/${id}`, { name });
    for (const character_id of members)
      if (!before.includes(character_id)) saved = await api.post(`/groups/${id}/members`, { character_id });
    for (const leaver of before)
      if (!members.includes(leaver)) saved = await api.delete(`/groups/${id}/members/${leaver}`);
  };
  openDialog(group ? `Edit ${group.name}` : "New group", () => (
    <Form submit={group ? "Save" : "Create group"} onSubmit={save}>
      <NameField initial={group?.name} placeholder="The party" />
      <ChoicesField
        name="members"
        label="Members"
        options={optionsOf(world.list("characters"))}
        initial={group?.character_ids}
      />
    </Form>
  ));
}

export function Groups() {
  const world = useWorld();
  const add = (
    <Button small icon={Plus} onClick={() => openGroupForm(world)}>
      New group
    </Button>
  );
  const empty = (
    <Empty icon={UsersRound} title="No groups yet">
      A group, such as the party, can be moved, paused or sent a sound all at once.
    </Empty>
  );
  return (
    <Panel title="Groups" actions={add}>
      <SearchList
        label="Groups"
        rows={world.list("groups").toSorted(byName)}
        rowKey={({ id }) => id}
        text={({ name }) => name}
        empty={empty}
      >
        {(group) => <GroupRow group={group} />}
      </SearchList>
    </Panel>
  );
}

function GroupRow({ group }: { group: Group }) {
  const world = useWorld();
  const { id, name, character_ids: members } = group;
  const menu = [
    { label: "Edit…", icon: Pencil, run: () => openGroupForm(world, group) },
    members.length > 0 && {
      label: "Move them all…",
      icon: Footprints,
      run: () => openTravel(world, name, members),
    },
    pauseEntry(world, "groups", id),
    deleteEntry({ name, path: `/groups/${id}`, warning: `Its characters stay. ${CAN_BE_UNDONE}` }),
  ];
  return (
    <div class="list-row">
      <Avatar name={name} icon={UsersRound} />
      <Caption name={name}>
        {members.map((member) => world.get("characters", member)?.name).join(", ") || "No members"}
      </Caption>
      <MoreButton name={name} entries={menu} />
    </div>
  );
}
