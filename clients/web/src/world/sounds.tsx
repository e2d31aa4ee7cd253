import { Volume2, VolumeX } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { isShown } from "../api/types";
import { t } from "../language";
import { useWorldEvent } from "../live/hooks";
import { stored } from "../stored";
import { IconButton, toast } from "../ui";

const muted = stored("muted", false);

/** Plays what the GM sends, and is the button that mutes it. */
export function Sounds() {
  const [playing] = useState(() => new Set<HTMLAudioElement>());
  const silence = () => {
    for (const audio of playing) audio.pause();
    playing.clear();
  };
  useEffect(() => silence, []);
  useWorldEvent(["sound.played"], ({ data }) => {
    if (muted.value || !isShown(data)) return;
    const audio = new Audio(data.url);
    audio.volume = data.volume ?? 1;
    audio.onended = () => playing.delete(audio);
    playing.add(audio);
    audio.play().catch(({ name }: DOMException) => {
      playing.delete(audio);
      if (name === "NotAllowedError")
        toast(t("The GM played a sound. Tap anywhere to let this page play the next one."));
      else if (name !== "AbortError") toast(t("The GM's sound could not be played."));
    });
  });
  const toggle = () => {
    muted.value = !muted.value;
    silence();
  };
  return (
    <IconButton
      icon={muted.value ? VolumeX : Volume2}
      label={muted.value ? t("Unmute sounds") : t("Mute sounds")}
      onClick={toggle}
    />
  );
}
