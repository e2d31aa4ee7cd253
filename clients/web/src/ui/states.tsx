import { CloudOff, Dices, type LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { explain } from "../api/http";
import type { Resource } from "../api/use-resource";
import { t } from "../language";
import { Button } from "./button";

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  action?: ComponentChildren;
  children?: ComponentChildren;
}

/** Says what would be here, and how to make it so. */
export function Empty({ icon: Icon, title, action, children }: EmptyProps) {
  return (
    <div class="empty">
      <Icon />
      <p class="empty-title">{title}</p>
      {children && <p class="muted">{children}</p>}
      {action}
    </div>
  );
}

export function Loading({ children = t("Loading…") }: { children?: string }) {
  return (
    <div class="empty loading" role="status">
      <Dices />
      <p class="muted">{children}</p>
    </div>
  );
}

export function Failure({ error, retry }: { error: unknown; retry: () => unknown }) {
  return (
    <div role="alert">
      <Empty
        icon={CloudOff}
        title={t("That did not load")}
        action={<Button onClick={retry}>{t("Try again")}</Button>}
      >
        {explain(error)}
      </Empty>
    </div>
  );
}

/** Draws a resource once it has come, and its loading and failed states until then. */
export function Loaded<T>({
  resource,
  children,
}: {
  resource: Resource<T>;
  children: (data: T) => ComponentChildren;
}) {
  if (resource.data !== undefined) return <>{children(resource.data)}</>;
  return resource.error ? <Failure error={resource.error} retry={resource.reload} /> : <Loading />;
}
