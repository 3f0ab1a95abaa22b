import { closest, distance } from "fastest-levenshtein";

/** ` Did you mean "x"?` where one of `known` is near `typed`, and otherwise nothing. */
export function suggestion(typed: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const lower = typed.toLowerCase();
  const nearest = known.find((name) => lower.length > 2 && name.startsWith(lower)) ?? closest(lower, known);
  const isNear = nearest.startsWith(lower) || distance(lower, nearest) <= Math.max(2, lower.length / 3);
  return isNear ? ` Did you mean "${nearest}"?` : "";
}
