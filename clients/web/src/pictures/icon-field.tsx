import { useState } from "preact/hooks";

import { WordedError } from "../api/refusals";
import { useFetched } from "../api/use-resource";
import { rich, t } from "../language";
import { Button, Loaded, openDialog, SearchBox, useFieldValue } from "../ui";
import { GameIcon } from "../ui/display";
import { searchIcons } from "./icon-choice";

const PAGE = 48;

async function iconNames(path: string): Promise<string[]> {
  const response = await fetch(path).catch(() => null);
  if (!response?.ok)
    throw new WordedError(0, "unreachable", t("The icons did not load. Check your connection."));
  return response.json();
}

function IconPicker({ onPick }: { onPick: (icon: string) => void }) {
  const names = useFetched("/icons/names.json", iconNames);
  const [{ search, shown }, setView] = useState({ search: "", shown: PAGE });
  return (
    <div class="stack icon-picker">
      <div
        ref={(box) => void (search || shown > PAGE || setTimeout(() => box?.querySelector("input")?.focus()))}
      >
        <SearchBox
          label={t("Search icons")}
          value={search}
          onChange={(search) => setView({ search, shown: PAGE })}
        />
      </div>
      <Loaded resource={names}>
        {(all) => {
          const found = searchIcons(all, search);
          return (
            <>
              <div class="tiles">
                {found.slice(0, shown).map((icon) => {
                  const label = icon.replaceAll("-", " ");
                  return (
                    <button
                      key={icon}
                      type="button"
                      title={label}
                      aria-label={label}
                      onClick={() => onPick(icon)}
                    >
                      <GameIcon name={icon} />
                    </button>
                  );
                })}
              </div>
              {!found.length && <p class="muted">{t("Nothing matches. Most icons are named in English.")}</p>}
              {found.length > shown && (
                <Button onClick={() => setView({ search, shown: shown + PAGE })}>{t("Show more")}</Button>
              )}
            </>
          );
        }}
      </Loaded>
      <small class="muted">
        {rich("Icons made by Lorc, Delapouite and others at game-icons.net, under {licence}.", {
          licence: (
            <a href="/licences.txt" target="_blank" rel="noopener">
              CC BY 3.0
            </a>
          ),
        })}
      </small>
    </div>
  );
}

/** Gives the name of an icon, or `null` to let the thing's name pick one. */
export function IconField({ initial }: { initial?: string | null }) {
  const [icon, setIcon] = useFieldValue("icon", initial ?? null);
  const choose = () =>
    void openDialog(t("Choose an icon"), (close) => (
      <IconPicker
        onPick={(picked) => {
          setIcon(picked);
          close();
        }}
      />
    ));
  return (
    <fieldset class="field">
      <legend>{t("Icon")}</legend>
      <div class="row wrap">
        {icon && (
          <span class="avatar thing" style={{ "--hue": 75 }} role="img" aria-label={icon}>
            <GameIcon name={icon} />
          </span>
        )}
        <Button small onClick={choose}>
          {t("Choose an icon")}
        </Button>
        {icon && (
          <Button small kind="quiet" onClick={() => setIcon(null)}>
            {t("Let the name pick")}
          </Button>
        )}
      </div>
      {!icon && <small>{t("Until you choose one, the name picks it.")}</small>}
    </fieldset>
  );
}
