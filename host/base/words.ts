import { closest, distance } from "fastest-levenshtein";

/** The end of a message about an unknown word: ` Did you mean "x"?` where one of `known` is near it, or nothing. */
export function suggest(word: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const lower = word.slice(0, 100).toLowerCase();
  const nearest = known.find((name) => lower.length > 2 && name.startsWith(lower)) ?? closest(lower, known);
  const isNear = nearest.startsWith(lower) || distance(lower, nearest.toLowerCase()) <= Math.max(2, lower.length / 3);
  return isNear ? ` Did you mean "${nearest}"?` : "";
}

/** A user's text, short and on one line, for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** A path as it is typed in a command. */
export const forShell = (path: string): string => (/\s/.test(path) ? `"${path}"` : path);
