// Builds the browser app into dist/web: static files that any host can serve.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** The licence of fluxfield and of each package that was bundled in. */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [".", ...[...folders].sort()].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `===== ${name} ${version} =====\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : license}\n`;
  });
}

/** Needs dist/fluxfield.wasm and dist/web-worker.js. */
export async function bundleApp(common) {
  rmSync("dist/web", { recursive: true, force: true });
  const { metafile } = await build({
    ...common,
    entryPoints: {
      main: "host/web/main.ts",
      coordinator: "host/web/jobs/coordinator.ts",
      style: "host/web/style/main.css",
    },
    outdir: "dist/web",
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    minify: true,
    metafile: true,
  });
  cpSync("host/web/static", "dist/web", { recursive: true });
  for (const name of ["fluxfield.wasm", "web-worker.js"]) cpSync(`dist/${name}`, `dist/web/${name}`);
  writeFileSync("dist/web/licenses.txt", licences(Object.keys(metafile.inputs)).join("\n"));
}
