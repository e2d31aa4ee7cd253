/** The pieces that the GM's sections are laid out with. */
import { ChevronLeft, Ellipsis, EyeOff, type LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import { t } from "../../language";
import type { World } from "../../live/world";
import { Link, pageUrl } from "../../router";
import { IconButton, openMenu } from "../../ui";

export interface SectionProps {
  /** The thing that the address names after the section. */
  chosenId?: string;
}

export const gmUrl = (world: World, ...parts: string[]) => pageUrl(world.id, "gm", ...parts);

interface SplitProps {
  list: ComponentChildren;
  /** Whether the address names a row. A narrow screen then shows the detail, and otherwise the list. */
  isChosen: boolean;
  back: { href: string; label: string };
  children: ComponentChildren;
}

/** A list beside the detail of one of its rows. */
export function Split({ list, isChosen, back, children }: SplitProps) {
  return (
    <div class={isChosen ? "split chosen" : "split"}>
      <div class="split-list stack">{list}</div>
      <div class="split-detail stack">
        <Link href={back.href} class="split-back">
          <ChevronLeft />
          {back.label}
        </Link>
        {children}
      </div>
    </div>
  );
}

/** A titled part of a panel. */
export function Part(props: { title: string; actions?: ComponentChildren; children: ComponentChildren }) {
  const id = useId();
  return (
    <section class="part" aria-labelledby={id}>
      <div class="row wrap">
        <h3 id={id} class="eyebrow grow">
          {props.title}
        </h3>
        {props.actions}
      </div>
      {props.children}
    </section>
  );
}

/** The name of a row, over a line about it. */
export function Caption({ name, children }: { name: string; children?: ComponentChildren }) {
  return (
    <span class="grow caption">
      <strong class="truncate">{name}</strong>
      {children ? <small class="truncate">{children}</small> : null}
    </span>
  );
}

export function MoreButton({ name, entries }: { name: string; entries: Parameters<typeof openMenu>[2] }) {
  const open = (button: HTMLElement) => openMenu(button, name, entries);
  return <IconButton small icon={Ellipsis} label={t("More for {name}", { name })} onClick={open} />;
}

export function SecretNotes({ notes }: { notes: string | null | undefined }) {
  if (!notes) return null;
  return (
    <p class="note secret">
      <EyeOff />
      <span class="prose">
        <span class="visually-hidden">{t("Your notes:")} </span>
        {notes}
      </span>
    </p>
  );
}

export function Note(props: { icon: LucideIcon; tone?: "warning" | "good"; children: ComponentChildren }) {
  return (
    <div class={`note ${props.tone ?? ""}`}>
      <props.icon />
      <div class="grow">{props.children}</div>
    </div>
  );
}

/** Fields that most people never need. They unfold if the browser has a complaint about one. */
export function Folded(props: { title: string; open?: boolean; children: ComponentChildren }) {
  const [open, setOpen] = useState(props.open ?? false);
  return (
    <details
      class="folded"
      open={open}
      onToggle={(event) => setOpen(event.currentTarget.open)}
      onInvalidCapture={(event) => event.currentTarget.toggleAttribute("open", true)}
    >
      <summary>{props.title}</summary>
      <div class="stack">{props.children}</div>
    </details>
  );
}
