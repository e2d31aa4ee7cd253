/** Leads a new GM from an empty world to a table that can play. */
import { Check, Compass, X } from "lucide-preact";
import { t } from "../../language";
import { useWorld } from "../../live/hooks";
import { navigate } from "../../router";
import { stored } from "../../stored";
import { IconButton, Panel } from "../../ui";
import { openNewItem } from "../items/form";
import { openInvite } from "../members/invitations";
import { gmUrl } from "../parts/layout";
import { openPlaceForm } from "./form";

const dismissed = stored<string[]>("first-steps-dismissed", []);

export function FirstSteps() {
  const world = useWorld();
  const [place] = world.list("places");
  const steps = [
    { label: t("Make a place"), done: !!place, run: () => openPlaceForm(world) },
    {
      label: t("Put something in it"),
      done: world.list("items").length > 0,
      run: () => (place ? openNewItem({ type: "place", id: place.id }) : openPlaceForm(world)),
    },
    { label: t("Invite your players"), done: world.list("members").length > 1, run: () => openInvite(world) },
    {
      label: t("Give them characters"),
      done: world.list("characters").some(({ user_id }) => user_id),
      run: () => navigate(gmUrl(world, "members")),
    },
  ];
  // Once someone has a character the game is on, whatever was skipped.
  if (steps.at(-1)?.done || dismissed.value.includes(world.id)) return null;
  const next = steps.find(({ done }) => !done);
  const dismiss = () => {
    dismissed.value = [...dismissed.value, world.id];
  };
  const close = <IconButton small icon={X} label={t("Hide the first steps")} onClick={dismiss} />;
  return (
    <Panel title={t("Four steps to your first game")} icon={Compass} actions={close} class="first-steps">
      <ol>
        {steps.map((step, at) => (
          <li key={step.label}>
            <button
              type="button"
              class={step.done ? "done" : ""}
              aria-current={step === next && "step"}
              onClick={step.run}
            >
              <span class="step" aria-hidden="true">
                {step.done ? <Check /> : at + 1}
              </span>
              {step.label}
              {step.done && <span class="visually-hidden"> {t("(done)")}</span>}
            </button>
          </li>
        ))}
      </ol>
    </Panel>
  );
}
