import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import { hash } from "../format";
import { t } from "../language";

interface AvatarProps {
  name: string;
  url?: string | null;
  /** Drawn in place of the initial when there is no picture. Things get a square, people a circle. */
  icon?: LucideIcon | string;
  hue?: number;
  size?: "small" | "medium" | "large";
}

/** One of the bundled game icons, in the colour of the text. Only those that are drawn are fetched. */
export function GameIcon({ name }: { name: string }) {
  return <span class="game-icon" style={{ "--icon": `url("/icons/${encodeURIComponent(name)}.svg")` }} />;
}

/** An uploaded picture has a small copy. Any other address is left as it is. */
export const thumbnailOf = (url: string) => url.replace(/^\/pictures\/\w{32}$/, "$&/thumbnail");

/** Decoration: the name must also be given in text beside it. */
export function Avatar({ name, url, icon: Icon, hue = hash(name) % 360, size = "medium" }: AvatarProps) {
  const [brokenUrl, setBrokenUrl] = useState<string>();
  const initial = <span data-initial={[...name.trim()][0]} />;
  const standIn = typeof Icon === "string" ? <GameIcon name={Icon} /> : Icon ? <Icon /> : initial;
  return (
    <span class={`avatar ${size}${Icon ? " thing" : ""}`} style={{ "--hue": hue }} aria-hidden="true">
      {url && url !== brokenUrl ? (
        <img
          src={thumbnailOf(url)}
          alt=""
          loading="lazy"
          draggable={false}
          onError={() => setBrokenUrl(url)}
        />
      ) : (
        standIn
      )}
    </span>
  );
}

interface BadgeProps {
  tone?: "neutral" | "accent" | "good" | "warning" | "danger" | "secret";
  icon?: LucideIcon;
  children: ComponentChildren;
}

export function Badge({ tone = "neutral", icon: Icon, children }: BadgeProps) {
  return (
    <span class={`badge ${tone}`}>
      {Icon && <Icon />}
      {children}
    </span>
  );
}

interface PanelProps {
  title: string;
  icon?: LucideIcon;
  actions?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

/** A card with a heading; to tests and screen readers, a region named by its title. */
export function Panel({ title, icon: Icon, actions, children, ...props }: PanelProps) {
  const id = useId();
  return (
    <section class={`panel ${props.class ?? ""}`} aria-labelledby={id}>
      <div class="panel-head">
        {Icon && <Icon />}
        <h2 id={id}>{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  );
}

interface TabsProps<Id> {
  label: string;
  tabs: { id: Id; label: string; icon?: LucideIcon; count?: number }[];
  current: Id;
  onChange: (id: Id) => void;
}

/** A row of buttons of which one is pressed. It scrolls sideways when there is no room. */
export function Tabs<Id extends string>({ label, tabs, current, onChange }: TabsProps<Id>) {
  return (
    <fieldset class="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <button key={tab.id} type="button" aria-pressed={tab.id === current} onClick={() => onChange(tab.id)}>
          {tab.icon && <tab.icon />}
          <span class="truncate">{tab.label}</span>
          <Count of={tab.count} />
        </button>
      ))}
    </fieldset>
  );
}

/** A mark for things that wait: unread messages, rulings. */
export function Count({ of }: { of: number | undefined }) {
  if (!of) return null;
  return (
    <span class="count">
      {of > 99 ? "99+" : of}
      <span class="visually-hidden"> {t("new")}</span>
    </span>
  );
}
