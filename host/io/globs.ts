import picomatch from "picomatch/posix.js";
import { InputError, LimitError } from "../base/errors.ts";
import type { Files } from "../platform/files.ts";
import { followPath, resolvePath, rootOf } from "../platform/paths.ts";

/** The most files that one list of patterns may match. */
export const MOST_FILES = 20_000;
/** How many folders deep `**` looks, which also ends a cycle of links. */
export const DEEPEST_SEARCH = 16;

function isPattern(part: string): boolean {
  return /[*?]|\[.+\]|\{.+\}/.test(part);
}

/** The paths under `folder` that `parts` match, one part to a level. */
async function* matches(files: Files, folder: string, parts: string[], depth = 0): AsyncGenerator<string> {
  const [part, ...rest] = parts;
  if (rest.length > 0 && !isPattern(part)) return yield* matches(files, resolvePath(folder, part), rest, depth);
  const entries = await files.list(folder);
  if (part === "**") {
    yield* matches(files, folder, rest.length > 0 ? rest : ["*"], depth);
    if (depth === DEEPEST_SEARCH) return;
    for (const { name, isFolder } of entries) {
      if (isFolder && !name.startsWith(".")) yield* matches(files, resolvePath(folder, name), parts, depth + 1);
    }
    return;
  }
  // A name such as "run [2]" means itself where it exists.
  const literal = entries.filter(({ name }) => name === part);
  const isMatch = picomatch(part.replace(/[()|]/g, "\\$&"), { windows: false, noextglob: true, nonegate: true });
  for (const { name, isFolder } of literal.length > 0 ? literal : entries.filter(({ name }) => isMatch(name))) {
    if (rest.length > 0) yield* matches(files, resolvePath(folder, name), rest, depth);
    else if (!isFolder) yield resolvePath(folder, name);
  }
}

/**
 * The files that paths and globs (`*`, `?`, `[a-z]`, `{a,b}`, `**`) name: each once, in the order of the patterns and
 * then by name. A glob that matches nothing is an InputError. A plain path is passed on without being opened.
 */
export async function expandPaths(files: Files, patterns: string[]): Promise<string[]> {
  const found = new Set<string>();
  for (const pattern of patterns.map((written) => followPath(written, files))) {
    const root = rootOf(pattern);
    const parts = pattern.slice(root.length).split("/");
    const paths = [];
    for await (const path of parts.some(isPattern) ? matches(files, root || ".", parts) : [pattern]) {
      if (found.size + paths.push(path) > MOST_FILES) {
        throw new LimitError(`${pattern} brings the list past the limit of ${MOST_FILES} files: narrow the pattern`);
      }
    }
    if (paths.length === 0) throw new InputError(`No file matches ${pattern}: check the folder and the pattern`);
    for (const path of paths.sort()) found.add(path);
  }
  return [...found];
}
