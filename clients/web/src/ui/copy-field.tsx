import { Copy } from "lucide-preact";
import { useRef } from "preact/hooks";
import { t } from "../language";
import { Button } from "./button";
import { Field } from "./form";
import { toast } from "./notices";

/** Text to pass on, with a button that copies it even where the clipboard API is withheld (plain http). */
export function CopyField({ label, text, hint }: { label: string; text: string; hint?: string }) {
  const box = useRef<HTMLTextAreaElement>(null);
  const copy = async () => {
    box.current?.select();
    let copied = true;
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      copied = document.execCommand("copy");
    }
    toast(copied ? t("Copied.") : t("The text is selected: copy it with your keyboard or a long press."));
  };
  return (
    <Field name={label} label={label} hint={hint}>
      {(control) => (
        <div class="copy-field">
          <textarea
            {...control}
            ref={box}
            readOnly
            rows={Math.max(2, text.split("\n").length)}
            value={text}
          />
          <Button icon={Copy} onClick={copy}>
            {t("Copy")}
          </Button>
        </div>
      )}
    </Field>
  );
}
