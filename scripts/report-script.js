// Bundles the script that runs inside a report into a module that exports its text, as "#report-script".
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

export async function bundleReportScript() {
  const { outputFiles } = await build({
    entryPoints: ["host/report/page/main.ts"],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    write: false,
    logLevel: "warning",
  });
  writeFileSync("dist/report-script.js", `export default ${JSON.stringify(outputFiles[0].text)};\n`);
}
