import { hash } from "../format";
import { landmarkFor } from "./landmarks";

/** Skies, as the hues of their top and of their horizon. */
const SKIES = [
  [255, 55],
  [285, 25],
  [225, 160],
  [305, 60],
  [240, 85],
  [205, 110],
] as const;

/** A landscape at dusk, drawn from a name, for places and worlds that have no picture of their own. */
export function Scenery({ seed, about, url }: { seed: string; about?: string | null; url?: string | null }) {
  const roll = (what: string) => (hash(`${what} ${seed} ${hash(what)}`) % 1000) / 1000;
  const [top, horizon] = SKIES[Math.floor(roll("sky") * SKIES.length)] ?? SKIES[0];
  const ridge = (name: string, base: number, height: number, step: number) => {
    const peaks = Array.from(
      { length: 800 / step + 1 },
      (_, at) => `${at * step},${base - roll(name + at) * height}`,
    );
    return `0,240 ${peaks.join(" ")} 800,240`;
  };
  const keep = 470 + roll("keep") * 90;
  const landmark = landmarkFor(seed, about);
  const times = (length: number) => Array.from({ length }, (_, at) => at);
  return (
    <div class="scenery" style={{ "--top-hue": top, "--horizon-hue": horizon }} aria-hidden="true">
      <svg viewBox="0 0 800 240" preserveAspectRatio="xMidYMax slice" aria-hidden="true">
        {times(36).map((at) => (
          <circle class="star" cx={roll(`x${at}`) * 800} cy={roll(`y${at}`) * 130} r={0.4 + roll(`r${at}`)} />
        ))}
        <circle class="moon" cx={keep - 90 - roll("moon") * 80} cy={92 + roll("rise") * 20} r="20" />
        <polygon class="far" points={ridge("far", 175, 70, 50)} />
        <polygon class="middle" points={ridge("middle", 205, 45, 80)} />
        <g transform={`translate(${keep} 112)`}>
          <path class="near" d="M-160 128Q-80 98-40 80H44Q90 102 170 128z" />
          <path class="near" d={landmark.outline} />
          <path class="window" d={landmark.lights} />
        </g>
        <polygon class="near" points={ridge("near", 232, 18, 100)} />
        {times(22).map((at) => (
          <path
            class="near"
            transform={`translate(${roll(`tree${at}`) * 800} 234) scale(${0.7 + roll(`size${at}`) * 0.7})`}
            d="M-11 0l7-14h-4l5-12h-3l6-16 6 16h-3l5 12h-4l7 14z"
          />
        ))}
      </svg>
      {url && (
        <img
          key={url}
          src={url}
          alt=""
          onError={(event) => event.currentTarget.toggleAttribute("hidden", true)}
        />
      )}
    </div>
  );
}
