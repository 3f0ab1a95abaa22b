// What each of a user's files is, from its content.
import { InputError, LimitError, throwIfAborted } from "../../base/errors.ts";
import type { RunOptions } from "../../base/progress.ts";
import { ready } from "../../core/load.ts";
import { DEEPEST_SEARCH, expandPaths, MOST_FILES } from "../../io/globs.ts";
import { netcdfFormat, withNetcdf } from "../../io/netcdf/open.ts";
import { readSiteTable } from "../../io/observations/site-table.ts";
import { type Files, MANIFEST } from "../../platform/files.ts";
import { resolvePath } from "../../platform/paths.ts";
import { isRefusal, tried } from "./questions.ts";
import { recogniseGrids } from "./recognise-grids.ts";
import { recogniseObservations } from "./recognise-observations.ts";
import type { Content, FoundFile } from "./types.ts";

/** What lies beside data in a folder, and is none. */
const NOT_DATA =
  /^\.|^~\$|^node_modules$|^(readme|licen[cs]e)|\.(toml|md|json|html?|pdf|png|jpe?g|svg|py|ipynb|r|sh|js)$/i;

/** A folder of results is passed over, unless it is the one that was named. */
async function* filesUnder(files: Files, folder: string, depth = 0): AsyncGenerator<string> {
  const entries = await files.list(folder);
  if (depth > DEEPEST_SEARCH || (depth > 0 && entries.some(({ name }) => name === MANIFEST))) return;
  for (const { name, isFolder } of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (NOT_DATA.test(name)) continue;
    if (isFolder) yield* filesUnder(files, resolvePath(folder, name), depth + 1);
    else yield resolvePath(folder, name);
  }
}

async function pathsOf(files: Files, given: string[]): Promise<string[]> {
  const paths = new Set<string>();
  for (const named of given) {
    const isFolder = (await files.list(named)).length > 0;
    for await (const path of isFolder ? filesUnder(files, named) : await expandPaths(files, [named])) {
      // A file that was named must exist.
      if (!isFolder) await files.open(path);
      if (paths.add(path).size > MOST_FILES)
        throw new LimitError(`${named} brings the list past the limit of ${MOST_FILES} files: name fewer`);
    }
  }
  if (paths.size === 0) throw new InputError(`There is no data file in ${given.join(", ")}: name the files to invert`);
  return [...paths];
}

async function recognise(files: Files, path: string, listed: string[]): Promise<Content> {
  const file = await files.open(path);
  const head = new Uint8Array(Math.min(file.size, 8));
  await file.read(0, head);
  const isText = !netcdfFormat(head) && !/\.nc4?$/i.test(path);
  const gridded = isText ? undefined : await withNetcdf(file, (dataset) => recogniseGrids(files, dataset));
  if (gridded) return gridded;
  const observed = await tried(() => recogniseObservations(file, listed));
  if (!isRefusal(observed)) return observed;
  if (/\.nc4?\.gz$/i.test(path)) throw new InputError(`${observed.message}. If it holds maps, unpack it first`);
  // A table of observations that its reader refuses may have a site table's columns too.
  if (!/no column for time, co2/.test(observed.message)) throw observed;
  const table = await tried(() => readSiteTable(file));
  if (isRefusal(table)) throw /no column for the site/.test(table.message) ? observed : table;
  return { role: "site table" };
}

/**
 * Recognises files, given as paths, folders or globs. It reads the headers of gridded files. A file that no reader takes
 * is "unknown", with the reader's reason.
 */
export async function surveyFiles(files: Files, given: string[], options: RunOptions = {}): Promise<FoundFile[]> {
  await ready();
  const paths = await pathsOf(files, given);
  const found = new Map<string, FoundFile>();
  async function survey(some: string[], listed: string[]): Promise<void> {
    for (const [i, path] of some.entries()) {
      throwIfAborted(options.signal);
      options.onProgress?.({ step: "Recognising the files", fraction: i / some.length });
      const content = await tried(() => recognise(files, path, listed));
      found.set(path, isRefusal(content) ? { path, role: "unknown", reason: content.message } : { path, ...content });
    }
  }
  await survey(paths, []);
  // A site table's codes may be the headings of another table, or part of its name.
  const listed: string[] = [];
  for (const { path, role } of found.values()) {
    if (role === "site table") listed.push(...(await readSiteTable(await files.open(path))).places.keys());
  }
  const doubtful = [...found.values()].filter((one) => one.role === "unknown" || ("needsSite" in one && one.needsSite));
  if (listed.length > 0)
    await survey(
      doubtful.map(({ path }) => path),
      listed,
    );
  return [...found.values()];
}
