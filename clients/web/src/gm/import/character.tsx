import type { CharacterReport, Item } from "../../api/types";
import { count, money } from "../../format";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { byName } from "../../live/world";
import { navigate } from "../../router";
import { Attributes, Badge, Form, SelectField, toast } from "../../ui";
import { gmUrl } from "../parts/layout";
import { type PreviewProps, Rows, useImporting, Verdict, Warnings } from "./parts";
import { sendCharacter } from "./reading";

const NPC = "npc";

export function CharacterPreview({ report, file, choices, choose }: PreviewProps<CharacterReport>) {
  const world = useWorld();
  const [run, progress] = useImporting();
  const { character, sheet, items, names } = report;
  const accept = async ({ player, place_id }: { player: string | null; place_id: string | null }) => {
    const role = player === NPC ? { type: "NPC" } : { type: "PC", user_id: player };
    const made = await run(sendCharacter(world, file, { ...role, place_id, number: choices.number }));
    toast(t("{name} has arrived.", { name: character.name }));
    navigate(gmUrl(world, "characters", made.character.id));
  };
  const players = [
    { value: "", label: t("A player, to be chosen later") },
    ...world.list("members").map(({ user_id, display_name }) => ({ value: user_id, label: display_name })),
    { value: NPC, label: t("You, as an NPC") },
  ];
  const places = world.list("places").toSorted(byName);
  return (
    <Form submit={t("Import the character")} onSubmit={accept}>
      <Verdict sentence={t("This is a character: {name}.", { name: character.name })} format={report.format}>
        <Badge>{t("Purse: {amount}", { amount: money(sheet.purse, world.info.coins) })}</Badge>
        <Badge>{t("New in the catalogue: {count}", { count: count(report.definitions_created) })}</Badge>
      </Verdict>
      {names.length > 1 && (
        <select
          aria-label={t("Character in the file")}
          value={choices.number}
          onChange={(event) => choose({ number: Number(event.currentTarget.value) })}
        >
          {names.map((name, at) => (
            <option value={at + 1}>{name}</option>
          ))}
        </select>
      )}
      <div class="columns">
        <SelectField
          name="player"
          label={t("Played by")}
          options={players}
          initial={character.type === "NPC" ? NPC : ""}
        />
        <SelectField
          name="place_id"
          label={t("Place")}
          options={[
            ...places.map(({ id, name }) => ({ value: id, label: name })),
            { value: "", label: t("In no place") },
          ]}
        />
      </div>
      <Warnings warnings={report.warnings} />
      <Rows>
        <Attributes values={sheet.attributes} />
        {items.length > 0 && <Gear items={items} />}
      </Rows>
      {progress}
    </Form>
  );
}

function Gear({ items }: { items: Item[] }) {
  const { coins } = useWorld().info;
  const names = new Map(items.map(({ id, name }) => [id, name]));
  const where = ({ holder }: Item) =>
    names.get(holder.id) ?? (holder.type === "character_outfit" ? t("Worn") : t("Bag"));
  return (
    <table class="data-table">
      <thead>
        <tr>
          <th>{t("Gear")}</th>
          <th class="number">{t("How many")}</th>
          <th>{t("Where")}</th>
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr key={item.id}>
            <td>
              {item.identity
                ? t("{name}, seen as {name2}", { name: item.identity.name, name2: item.name })
                : item.name}
            </td>
            <td class="number">{item.money ? money(item.money, coins) : count(item.quantity)}</td>
            <td>{where(item)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
