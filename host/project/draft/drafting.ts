// What the parts of a draft share.
import { groups } from "d3-array";
import type { RunOptions } from "../../base/progress.ts";
import type { SpeciesName } from "../../base/species.ts";
import type { Files } from "../../platform/files.ts";
import type { Answers, FileUse, FoundFile, Role } from "./types.ts";

export interface Drafting {
  files: Files;
  found: FoundFile[];
  answers: Answers;
  options: RunOptions;
  species: SpeciesName;
  /** Each part adds what it made of its files. */
  uses: FileUse[];
}

export const withRole = <Of extends Role>(found: FoundFile[], role: Of): FoundFile<Of>[] =>
  found.filter((file): file is FoundFile<Of> => file.role === role);

export const pathsOf = (some: { path: string }[]): string[] => some.map(({ path }) => path);

export function use({ uses }: Drafting, paths: string[], text: string): void {
  if (paths.length > 0) uses.push({ paths, isUsed: true, text });
}

export function leaveOut({ uses }: Drafting, paths: string[], text: string): void {
  if (paths.length > 0) uses.push({ paths, isUsed: false, text });
}

const DATES = /(?<!\d)(?:1[6-9]|2[0-4])\d\d(?:[-_./m]?\d\d?){0,5}/g;

/** Files whose paths differ only in their dates, and that have the same `keyOf`. */
export function seriesOf<File extends { path: string }>(
  some: File[],
  keyOf: (file: File) => unknown = () => "",
): File[][] {
  return groups(some, (file) => `${keyOf(file)} ${file.path.replace(DATES, "#")}`).map(([, series]) => series);
}
