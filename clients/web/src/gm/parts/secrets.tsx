import { KeyRound } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { t } from "../../language";
import { Button, openDialog } from "../../ui";
import { Note } from "./layout";

/** Shows what the server gives only once. The answer to a retried request comes without it. */
export function showOnce(
  title: string,
  secret: string | undefined,
  draw: (secret: string) => ComponentChildren,
) {
  openDialog(title, (close) => (
    <div class="stack shown-once">
      {secret && draw(secret)}
      <Note icon={KeyRound} tone={secret ? undefined : "warning"}>
        {secret
          ? t("Copy it now: it is shown only this once.")
          : t(
              "It was made, but the connection dropped before its secret arrived. Remove it and make another.",
            )}
      </Note>
      <div class="form-actions">
        <Button onClick={close}>{t("Done")}</Button>
      </div>
    </div>
  ));
}
