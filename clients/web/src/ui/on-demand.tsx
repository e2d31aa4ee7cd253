import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { t } from "../language";
import { Failure, Loading } from "./states";

const NOT_FETCHED = t("The server is out of reach, or has been upgraded since this page was opened.");

/** A component whose code is fetched when it is first drawn. Declare it at the top of a module. */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  const state = signal<ComponentType<Props> | "failed" | null>(null);
  let isAsked = false;
  return (props: Props) => {
    if (!isAsked)
      load().then(
        (component) => (state.value = component),
        () => (state.value = "failed"),
      );
    isAsked = true;
    const View = state.value;
    // Only a reload helps: browsers remember a failed import, and an upgrade renames the files.
    if (View === "failed") return <Failure error={NOT_FETCHED} retry={() => location.reload()} />;
    return View ? <View {...props} /> : <Loading />;
  };
}
