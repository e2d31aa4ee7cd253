/** Who is at the table: members, the invitations that let them in, and agents. */
import { Crown, Drama, QrCode, User, UserPlus, UserRoundX, Users } from "lucide-preact";
import { api } from "../../api/http";
import type { Member } from "../../api/types";
import { useList, useResource } from "../../api/use-resource";
import { t } from "../../language";
import { useLive, useWorld } from "../../live/hooks";
import type { World } from "../../live/world";
import { Avatar, Badge, Button, confirm, Form, openDialog, Panel, SearchList, SelectField } from "../../ui";
import { openNewCharacter } from "../characters/form";
import { optionsOf } from "../parts/fields";
import { Caption, MoreButton } from "../parts/layout";
import { usePolled } from "../parts/polling";
import { showOnce } from "../parts/secrets";
import { Agents } from "./agents";
import { Invitations, openInvite } from "./invitations";
import { SharedLink } from "./shared-link";

export function MembersPage() {
  const world = useWorld();
  const present = usePolled(useLive(useList(`${world.path}/members`), ["member.*"]));
  const online = new Set(present.data?.filter(({ online }) => online).map(({ id }) => id));
  const guests = useLive(useResource(`${world.path}/guests`), ["member.*"]).data?.user_ids ?? [];
  const members = world
    .list("members")
    .toSorted((a, b) => a.role.localeCompare(b.role) || a.display_name.localeCompare(b.display_name));
  const invite = (
    <Button small kind="primary" icon={UserPlus} onClick={() => openInvite(world)}>
      {t("Invite")}
    </Button>
  );
  return (
    <>
      <Panel title={t("At the table")} icon={Users} actions={invite}>
        <SearchList
          label={t("Members")}
          rows={members}
          rowKey={({ id }) => id}
          text={(one) => one.display_name}
          empty={null}
        >
          {(member) => (
            <MemberRow
              member={member}
              isOnline={online.has(member.id)}
              isGuest={guests.includes(member.user_id)}
            />
          )}
        </SearchList>
        {members.length === 1 && (
          <p class="blank">{t("Just you so far. One invitation link does for the whole group.")}</p>
        )}
      </Panel>
      <div class="columns wide-columns">
        <Invitations />
        <Agents />
      </div>
    </>
  );
}

function giveCharacter(world: World, { user_id, display_name }: Member) {
  const create = () => openNewCharacter(world, { userId: user_id });
  const unplayed = world.list("characters").filter((one) => one.type === "PC" && !one.user_id);
  if (!unplayed.length) return create();
  openDialog(t("A character for {name}", { name: display_name }), () => (
    <Form
      submit={t("Continue")}
      onSubmit={({ id }: { id: string | null }) =>
        id ? api.patch(`/characters/${id}`, { user_id }) : create()
      }
    >
      <SelectField
        name="id"
        label={t("Character")}
        options={[...optionsOf(unplayed), { value: "", label: t("A new one…") }]}
      />
    </Form>
  ));
}

function MemberRow({ member, isOnline, isGuest }: { member: Member; isOnline: boolean; isGuest: boolean }) {
  const world = useWorld();
  const { user_id, display_name: name } = member;
  const path = `${world.path}/members/${user_id}` as const;
  const isGm = member.role === "gm";
  const isOwner = user_id === world.info.owner_user_id;
  const plays = world.list("characters").filter((one) => one.user_id === user_id);
  const promote = async () => {
    const warning = t("A GM sees every secret and whisper, and can change anything.");
    if (await confirm(t("Make {name} a GM?", { name }), warning, t("Make GM")))
      await api.patch(path, { role: "gm" });
  };
  const remove = async () => {
    const made = isGm ? ` ${t("The links, agents and webhooks that they made stop working.")}` : "";
    const back = isGuest
      ? t("Revoke the invitation that they came by too, or they can join again under another name.")
      : t("Only a new invitation lets them back in.");
    const warning = t("Their characters stay. {back}{made}", { back, made });
    if (await confirm(t("Remove {name}?", { name }), warning, t("Remove"))) await api.delete(path);
  };
  const makeLink = async () => {
    const { url } = await api.post(`${path}/sign-in-link`);
    const hint = t("It works once, within a week, and signs them out on their other devices.");
    showOnce(t("Sign {name} in again", { name }), url, (url) => (
      <SharedLink url={url} label={t("Sign-in link")} hint={hint} />
    ));
  };
  const menu = [
    { label: t("Give a character…"), icon: Drama, run: () => giveCharacter(world, member) },
    isGuest && { label: t("New sign-in link"), icon: QrCode, run: makeLink },
    !isGm && { label: t("Make GM…"), icon: Crown, run: promote },
    isGm &&
      !isOwner && { label: t("Make player"), icon: User, run: () => api.patch(path, { role: "player" }) },
    !isOwner && { label: t("Remove…"), icon: UserRoundX, danger: true, run: remove },
  ];
  return (
    <div class="list-row">
      <span class={isOnline ? "presence online" : "presence"}>
        <Avatar name={name} />
      </span>
      <Caption name={name}>
        {isOnline ? t("Online") : t("Away")}
        {isGuest && ` · ${t("Guest")}`}
        {plays.length > 0 && ` · ${t("plays {list}", { list: plays.map(({ name }) => name).join(", ") })}`}
      </Caption>
      {isGm && (
        <Badge tone="accent" icon={Crown}>
          {t("GM")}
        </Badge>
      )}
      {!isGm && !plays.length && (
        <Button
          small
          label={t("Give a character to {name}", { name })}
          onClick={() => giveCharacter(world, member)}
        >
          {t("Give a character")}
        </Button>
      )}
      <MoreButton name={name} entries={menu} />
    </div>
  );
}
