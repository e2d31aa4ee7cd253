import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Definition } from "../../api/types";
import { money } from "../../format";
import { locale, t, term } from "../../language";
import { useWorld } from "../../live/hooks";
import { ItemAvatar } from "../../table/item-look";
import { Button, SearchList } from "../../ui";
import { Caption } from "../parts/layout";

const collator = new Intl.Collator(locale, { numeric: true });

export function DefinitionList(props: {
  empty?: ComponentChildren;
  children: (one: Definition) => ComponentChildren;
}) {
  const definitions = useWorld().list("item_definitions");
  const rows = useMemo(
    () => definitions.toSorted((a, b) => collator.compare(a.display_name, b.display_name)),
    [definitions],
  );
  return (
    <SearchList
      label={t("The catalogue")}
      rows={rows}
      rowKey={({ id }) => id}
      text={({ display_name, category, item_key }) => [display_name, category, item_key]}
      empty={props.empty}
    >
      {props.children}
    </SearchList>
  );
}

/** The picture, name and facts of a definition, for a `.list-row`. */
export function DefinitionLabel({ definition }: { definition: Definition }) {
  const { display_name: name, category, price, weight, stackable, max_stack_size, images } = definition;
  const { coins } = useWorld().info;
  const facts = [
    category && term(category),
    price !== null && money(price, coins),
    weight !== null && t("weighs {weight}", { weight }),
    !!definition.bundle && t("per {bundle}", { bundle: definition.bundle }),
    definition.contents?.length ? t("a pack") : definition.container && t("a container"),
    stackable && t("stacks to {max_stack_size}", { max_stack_size }),
  ];
  return (
    <>
      <ItemAvatar
        item={{ name, type: category ?? "", icon: definition.icon, avatar_url: images[0]?.image_url }}
      />
      <Caption name={name}>{facts.filter(Boolean).join(" · ")}</Caption>
    </>
  );
}

export function DefinitionPicker({ onPick }: { onPick: (definition: Definition) => void }) {
  return (
    <DefinitionList>
      {(one) => (
        <button type="button" class="list-row" aria-label={one.display_name} onClick={() => onPick(one)}>
          <DefinitionLabel definition={one} />
        </button>
      )}
    </DefinitionList>
  );
}

export function DefinitionChoice({ definition, onChange }: { definition: Definition; onChange: () => void }) {
  return (
    <div class="list-row inset">
      <DefinitionLabel definition={definition} />
      <Button small onClick={onChange}>
        {t("Change")}
      </Button>
    </div>
  );
}
