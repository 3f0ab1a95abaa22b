// The kind of a prior, where its names leave no doubt, and whether two priors are parts of one flux.
import type { SpeciesName } from "../../base/species.ts";
import type { FoundFlux } from "./types.ts";

/** Names as lower-case words with spaces between. */
export const wordsOf = (...names: (string | undefined)[]): string =>
  names
    .join(" ")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, " ");

const FIRE = /\b(fires?|wildfires?|biomass burning|gfed|gfas)\b/;
const KINDS: Record<string, RegExp> = {
  fossil: /\b(foss(il)?|ff(co2)?|cement|(odiac|gridfed|edgar)\w*)\b/,
  land: new RegExp(`\\b(land|bio(spher\\w+)?|terrestrial|ecosystem|n[be][ep]|[gn]pp|respiration)\\b|${FIRE.source}`),
  ocean: /\b(ocean(ic)?|ocn|oce|sea|fgco2)\b/,
};
/** "All but fossil" names a kind that it is not. */
const DENIAL = /\b(non|not|no|but|without|minus|less|except|exclud\w+)\b/;
/** A sum of other variables, or one of several estimates. */
const WHOLE = /\b(totals?|sum|all|prior|posterior|apri|apos|opt|true|truth)\b/;

/** The kinds that a project takes. */
export function kindsFor(species: SpeciesName, isRegional: boolean): string[] {
  if (!isRegional) return Object.keys(KINDS);
  return species === "co2" ? [...Object.keys(KINDS), "emissions"] : ["emissions"];
}

/** The one of `kinds` that the variable's names speak of or, where they speak of none, that its file's do. */
export function kindOf({ names }: FoundFlux, kinds: string[]): string | undefined {
  if (kinds.length === 1) return kinds[0];
  for (const words of names) {
    const named = Object.keys(KINDS).filter((kind) => KINDS[kind].test(words));
    if (named.length > 0) return named.length === 1 && !DENIAL.test(words) ? named[0] : undefined;
  }
  return undefined;
}

/** Whether two priors of one kind surely add up: fire and the rest of the land do, and so do one file's sectors. */
export function areParts(a: FoundFlux, b: FoundFlux, kind: string, shareFile: boolean): boolean {
  const [first, second] = [a.names[0], b.names[0]];
  if (kind === "emissions") return shareFile && !WHOLE.test(`${first} ${second}`);
  const mayHoldFire = /\b(nb[ep]|land|total)\b/.test(FIRE.test(first) ? second : first);
  return kind === "land" && FIRE.test(first) !== FIRE.test(second) && !mayHoldFire;
}
