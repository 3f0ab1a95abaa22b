// The reference problem cut to 14 months, which fits in a moment.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { csvParse } from "d3-dsv";
import { root, temporaryFolder } from "./cli.js";

/** Replaces text in a file, which must hold it. */
export function edit(path, from, to) {
  const text = readFileSync(path, "utf8");
  const edited = text.replace(from, to);
  if (edited === text) throw new Error(`${path} has no ${from}`);
  writeFileSync(path, edited);
}

/** A copy of the project, with `more` at the end of its configuration. */
export function shortProject(more = "") {
  const folder = temporaryFolder();
  cpSync(join(root, "test/fixtures/reference"), folder, { recursive: true });
  const config = join(folder, "fluxfield.toml");
  writeFileSync(config, `${readFileSync(join(folder, "fit.toml"), "utf8").replace("1998-12", "1996-02")}\n${more}\n`);
  return { folder, config, out: join(folder, "out") };
}

export const readRows = (...path) => [...csvParse(readFileSync(join(...path), "utf8"))];
export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
