// A list of files as a few globs.
import { groups } from "d3-array";
import { expandPaths } from "../../io/globs.ts";
import type { Files } from "../../platform/files.ts";
import { baseName } from "../../platform/paths.ts";
import { isRefusal, tried } from "./questions.ts";

/** Fewer files than this are listed. */
const FEWEST = 3;

/** What the names begin and end with, in whole words and numbers, with `*` between. */
function globOf(names: string[]): string {
  if (new Set(names).size === 1) return names[0];
  const parts = names.map((name) => name.split(/([_.\s-])/));
  const sharedWith = (all: string[][]) => all[0].findIndex((part, i) => all.some((other) => other[i] !== part));
  const head = sharedWith(parts);
  const rest = parts.map((own) => own.slice(head).reverse());
  return head < 0
    ? "*"
    : `${parts[0].slice(0, head).join("")}*${rest[0]
        .slice(0, Math.max(0, sharedWith(rest)))
        .reverse()
        .join("")}`;
}

/** A glob that matches `paths` and nothing else. */
async function exactGlob(files: Files, paths: string[]): Promise<string | undefined> {
  const split = paths.map((path) => path.split("/"));
  if (paths.length < FEWEST || split.some(({ length }) => length !== split[0].length)) return undefined;
  const glob = split[0].map((_, level) => globOf(split.map((parts) => parts[level]))).join("/");
  const [matched, wanted] = [await tried(() => expandPaths(files, [glob])), new Set(paths)];
  return !isRefusal(matched) && matched.length === wanted.size && matched.every((path) => wanted.has(path))
    ? glob
    : undefined;
}

/** A glob for each folder or, where the folders are many, one for all. Where no glob is exact, the paths stay. */
export async function patternsOf(files: Files, paths: string[]): Promise<string[]> {
  const folders = groups(paths, (path) => path.slice(0, -baseName(path).length));
  const whole = folders.length >= FEWEST && (await exactGlob(files, paths));
  if (whole) return [whole];
  const each = await Promise.all(folders.map(async ([, own]) => (await exactGlob(files, own)) ?? own));
  return each.flat();
}
