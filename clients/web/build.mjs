// Bundles src/ into the server's package: index.html, and assets named by their content so that they cache for ever.
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import { ICON_CREDIT, iconDrawings } from "./icons.mjs";

process.chdir(import.meta.dirname);
const BUNDLE = "../../server/api/bundle";

/** The licences of the bundled packages ask to travel with them. */
async function licences(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  );
  const notices = [...folders].sort().map(async (folder) => {
    const text = await readFile(`${folder}/LICENSE`, "utf8");
    return `${folder.split("node_modules/").at(-1)}\n\n${text}`;
  });
  return [ICON_CREDIT, ...(await Promise.all(notices))].join(`\n${"-".repeat(80)}\n\n`);
}

/** Names the app and the files that it and the main script import, so that the browser fetches them all at once. */
function preloads({ outputs }) {
  const outputOf = (source) => Object.keys(outputs).find((path) => outputs[path].entryPoint === source);
  const [main, app] = ["src/main.tsx", "src/app.tsx"].map(outputOf);
  const imported = [main, app]
    .flatMap((path) => outputs[path].imports)
    .filter(({ kind }) => kind === "import-statement")
    .map(({ path }) => path);
  return [...new Set([app, ...imported])]
    .map((path) => `<link rel="modulepreload" href="/assets/${basename(path)}" />`)
    .join("");
}

async function publish({ errors, outputFiles, metafile }) {
  if (errors.length) return;
  // The main stylesheet has the rules of every part, so the parts' own copies are left out.
  const files = new Map(
    outputFiles
      .map((file) => [basename(file.path), file.contents])
      .filter(([name]) => !name.endsWith(".css") || name.startsWith("main-")),
  );
  const names = [...files.keys()];
  for (const name of names.filter((name) => /\.(js|css)$/.test(name))) {
    files.set(`${name}.gz`, gzipSync(files.get(name)));
  }
  await mkdir(`${BUNDLE}/assets`, { recursive: true });
  for (const [name, contents] of files) await writeFile(`${BUNDLE}/assets/${name}`, contents);
  await writeFile(`${BUNDLE}/licences.txt`, await licences(Object.keys(metafile.inputs)));
  const page = (await readFile("index.html", "utf8")).replace(
    /\/assets\/(\w+)(\.\w+)/g,
    (_, stem, suffix) => {
      return `/assets/${names.find((name) => name.startsWith(`${stem}-`) && name.endsWith(suffix))}`;
    },
  );
  await writeFile(`${BUNDLE}/index.html`, page.replace("</head>", `${preloads(metafile)}</head>`));
  for (const name of await readdir(`${BUNDLE}/assets`))
    if (!files.has(name)) await rm(`${BUNDLE}/assets/${name}`);
}

await mkdir(BUNDLE, { recursive: true });
await writeFile(`${BUNDLE}/icons.json`, JSON.stringify(await iconDrawings()));

// The library by itself, for pages that import it from the server.
await esbuild.build({
  entryPoints: ["../typescript/src/index.ts"],
  outfile: `${BUNDLE}/client.js`,
  format: "esm",
  bundle: true,
  minify: true,
});

const languages = (await readdir("src/languages")).map((name) => basename(name, ".json"));
const watch = process.argv.includes("--watch");
const options = {
  entryPoints: { main: "src/main.tsx", icon: "icon.svg" },
  outdir: `${BUNDLE}/assets`,
  entryNames: "[name]-[hash]",
  loader: { ".woff2": "file", ".svg": "copy" },
  format: "esm",
  target: ["chrome123", "firefox125", "safari17.5"],
  bundle: true,
  define: { TRANSLATED: JSON.stringify(languages) },
  charset: "utf8",
  splitting: true,
  chunkNames: "part-[hash]",
  minify: !watch,
  sourcemap: watch && "inline",
  legalComments: "none",
  metafile: true,
  write: false,
  plugins: [{ name: "publish", setup: (build) => build.onEnd(publish) }],
};
await (watch ? (await esbuild.context(options)).watch() : esbuild.build(options));
