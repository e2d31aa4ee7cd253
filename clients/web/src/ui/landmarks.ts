/** Silhouettes for the scenery, standing on y = 80 around x = 0, and the words that call for each. */

interface Landmark {
  outline: string;
  lights: string;
}

const KEEP: Landmark = {
  outline: "M-34 82V40h5v5h5v-5h5v5h7V12l-4-4V-4h6v5h6v-5h8v5h6v-5h6V8l-4 4v40h10V34h-3l11-20 11 20h-3v48z",
  lights: "M-3 30v-8a3 3 0 0 1 6 0v8zM28 50v-6a2 2 0 0 1 4 0v6zM-26 64v-6a2 2 0 0 1 4 0v6z",
};

const LANDMARKS: (Landmark & { words: RegExp })[] = [
  {
    words:
      /\b(cellar|cave|cavern|crypt|dungeon|mine|tomb|vault|tunnel|lair|grotto|barrow|undercroft|caverne|crypte|donjon|tombeau|grotte|antre|souterrain)s?\b/i,
    outline: "M-84 100l22-48 18-8 14-24 26-8 22 12 18 4 16 26 18 12 18 34z",
    lights: "M-14 82V62a14 14 0 0 1 28 0v20h-6V62a8 8 0 0 0-16 0v20z",
  },
  {
    words:
      /\b(forest|wood|grove|glade|marsh|swamp|garden|orchard|road|trail|camp|field|forêt|bois|bosquet|clairière|marais|jardin|verger|route|sentier|champ)s?\b/i,
    outline:
      "M-58 90l14-30h-8l12-24h-6l14-34 14 34h-6l12 24h-8l12 30zM2 90l12-22H8l10-20h-5l13-30 13 30h-5l10 20h-6l12 22z",
    lights: "M-6 84q-5-8 2-16 0 6 4 6 3 5-1 10z",
  },
  {
    words:
      /\b(harbou?r|dock|quay|port|pier|wharf|coast|shore|sea|lighthouse|bay|beach|jetty|ferry|landing|quai|côte|rivage|mer|phare|baie|plage)s?\b/i,
    outline: "M-15 82l7-62h-5v-4h6V4h-3L0-6 10 4H7v12h6v4H8l5 42h8l10-9 13 11v20z",
    lights: "M-4 6h8v8h-8zM-2 46h4v7h-4zM28 66h5v6h-5z",
  },
  {
    words:
      /\b(inn|hearth|tavern|house|room|village|town|market|shop|street|square|yard|mill|forge|stable|taproom|kitchen|auberge|taverne|maison|salle|ville|boutique|rue|moulin|cuisine)s?\b|^the .* (&|and) /i,
    outline: "M-52 88V58h-5l17-17 14 13V38h-6L0 10l12 11v-9h7v15l13 11h-6v18l14-11 18 16h-5v27z",
    lights:
      "M-4 28h8v8h-8zM-18 46h8v9h-8zM10 46h8v9h-8zM-5 80V68a5 5 0 0 1 10 0v12zM-44 62h7v8h-7zM36 64h7v8h-7z",
  },
];

export function landmarkFor(name: string, description?: string | null): Landmark {
  const calledForBy = (text: string) => LANDMARKS.find(({ words }) => words.test(text));
  return calledForBy(name) ?? calledForBy(description?.split(".")[0] ?? "") ?? KEEP;
}
