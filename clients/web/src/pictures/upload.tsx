/** The controls that turn a file into a picture's address. */
import { Camera, ImageUp } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { api } from "../api/http";
import type { Character } from "../api/types";
import { t } from "../language";
import { useWorld } from "../live/hooks";
import { Avatar, attempt, Button, Field, useFieldValue } from "../ui";

/** Without HEIC in this list, an iPhone converts its photos to JPEG as they are chosen. */
const ACCEPTED = "image/png,image/jpeg,image/webp,image/gif";

interface UploadProps {
  label: string;
  /** Only the camera is drawn. */
  compact?: boolean;
  onUploaded: (url: string) => unknown;
}

export function UploadButton({ label, compact, onUploaded }: UploadProps) {
  const world = useWorld();
  const chooser = useRef<HTMLInputElement>(null);
  const [busy, setBusy] = useState(false);
  const send = async ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    const file = input.files?.[0];
    if (!file) return;
    // Saving now would leave the picture out.
    const hold = (event: Event) => {
      event.preventDefault();
      event.stopImmediatePropagation();
      waiting = true;
    };
    let waiting = false;
    const form = input.form;
    form?.addEventListener("submit", hold, { capture: true });
    setBusy(true);
    const upload = api.post(`${world.path}/pictures`, file).then(({ url }) => onUploaded(url));
    const worked = await attempt(upload, input.parentElement ?? input);
    setBusy(false);
    input.value = "";
    form?.removeEventListener("submit", hold, { capture: true });
    if (worked && waiting) setTimeout(() => form?.requestSubmit());
  };
  return (
    <span class="upload">
      <Button
        small
        icon={compact ? Camera : ImageUp}
        label={label}
        busy={busy}
        onClick={() => chooser.current?.click()}
      >
        {compact ? undefined : label}
      </Button>
      <input ref={chooser} type="file" accept={ACCEPTED} hidden onChange={send} />
    </span>
  );
}

/** Gives the address of an uploaded picture or of one elsewhere, or `null`. */
export function PictureField({ initial }: { initial?: string | null }) {
  const [url, setUrl] = useFieldValue("avatar_url", initial ?? "", (text) => text || null);
  return (
    <Field name="avatar_url" label={t("Picture address")}>
      {(control) => (
        <div class="row picture-field">
          {/* An address that is still being typed is not fetched. */}
          {(url === initial ? url : /^\/pictures\/\w{32}$/.test(url)) && (
            <Avatar name="" url={url} icon={ImageUp} />
          )}
          <input
            {...control}
            type="text"
            autocomplete="off"
            placeholder="https://…"
            value={url}
            onInput={(event) => setUrl(event.currentTarget.value)}
          />
          <UploadButton label={t("Upload")} onUploaded={setUrl} />
        </div>
      )}
    </Field>
  );
}

/** A character's picture, which a chosen file replaces at once. */
export function Portrait({ character, readOnly }: { character: Character; readOnly?: boolean }) {
  const save = (avatar_url: string) => api.patch(`/sheets/${character.sheet_id}`, { avatar_url });
  return (
    <span class="portrait">
      <Avatar name={character.name} url={character.avatar_url} size="large" />
      {!readOnly && <UploadButton compact label={t("Change portrait")} onUploaded={save} />}
    </span>
  );
}
