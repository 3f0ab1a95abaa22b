// The user's `site`, `inlet` and `hours`: what each means for a file or a site, and whether it met anything.

import { InputError } from "../../base/errors.ts";
import { type Species, speciesOf } from "../../base/species.ts";
import { quote, suggest } from "../../base/words.ts";
import type { Files } from "../../platform/files.ts";
import { type SampleOptions, sampleKeys, speciesKey } from "../config/observations.ts";
import { expandPaths } from "../globs.ts";
import { siteCode, siteKey } from "./sites.ts";

/** For messages: "observations.site (or --site)". */
export function setting(key: string): string {
  return `observations.${key} (or --${key.replaceAll("_", "-")})`;
}

/** The options as the configuration would hold them, for a caller of the library who may pass anything. */
export function checkedChoices(options: SampleOptions): SampleOptions {
  const entries = (["site", "inlet", "hours"] as const).map((key) => {
    const { data, error } = sampleKeys[key].safeParse(options[key]);
    if (error) throw new InputError(`The option ${key} ${error.issues[0].message}`);
    return [key, data];
  });
  return Object.fromEntries(entries);
}

/** The gas that a caller of the library names, or CO2. */
export function checkedSpecies(written: unknown): Species {
  const { data: species, error } = speciesKey.safeParse(written);
  if (error) throw new InputError(`The option species ${error.issues[0].message}`);
  return speciesOf({ species });
}

function isByName<Value>(choice: Value | Record<string, Value> | undefined): choice is Record<string, Value> {
  return typeof choice === "object" && !Array.isArray(choice);
}

/** The value for all sites, or this site's under any of its codes. */
export function forSite<Value>(choice: Value | Record<string, Value> | undefined, site: string): Value | undefined {
  if (!isByName(choice)) return choice;
  return Object.entries(choice).find(([code]) => siteKey(code) === siteKey(site))?.[1];
}

/** Files round an inlet's height in their own ways. */
export function isInlet(height: number, chosen: number): boolean {
  return Math.abs(height - chosen) <= 0.5;
}

/** For messages: "22, 100 and 300 m". */
export function listHeights(heights: Iterable<number>): string {
  const sorted = [...new Set(heights)].sort((a, b) => a - b);
  const last = sorted.length > 10 ? `${sorted.length - 10} more up to ${sorted.at(-1)}` : sorted.pop();
  return `${sorted.length > 0 ? `${sorted.slice(0, 10).join(", ")} and ` : ""}${last} m`;
}

/** The site that the user gives each of `paths`, where any. */
export async function sitesOfFiles(
  files: Files,
  paths: string[],
  site: SampleOptions["site"],
): Promise<Map<string, string>> {
  if (!isByName(site)) return new Map(site ? paths.map((path) => [path, siteCode(site)]) : []);
  const given = new Map<string, string>();
  for (const [pattern, code] of Object.entries(site)) {
    // A configuration's keys reach here in lower case.
    const alike = paths.includes(pattern) ? [] : paths.filter((path) => path.toLowerCase() === pattern.toLowerCase());
    const matched =
      alike.length > 0 ? alike : (await expandPaths(files, [pattern])).filter((path) => paths.includes(path));
    if (matched.length === 0) {
      throw new InputError(
        `${setting("site")} names ${pattern}, which is not among the observation files. Write its path as it is written there`,
      );
    }
    for (const path of matched) given.set(path, siteCode(code));
  }
  return given;
}

/** Refuses a choice for a site or an inlet that no file has. `found` holds each file's sites and their inlets. */
export function choiceWarnings(options: SampleOptions, found: Map<string, Set<number>>[]): string[] {
  const heights = new Map<string, number[]>();
  for (const [code, own] of found.flatMap((sites) => [...sites])) {
    heights.set(siteKey(code), [...(heights.get(siteKey(code)) ?? []), ...own]);
  }
  for (const key of ["inlet", "hours"] as const) {
    const choice = options[key];
    const unknown = isByName<unknown>(choice) && Object.keys(choice).find((code) => !heights.has(siteKey(code)));
    if (!unknown) continue;
    const hint = suggest(unknown, [...heights.keys()]);
    throw new InputError(`${setting(key)} names the site ${quote(unknown)}, which is in no observation file.${hint}`);
  }
  return [...heights].flatMap(([code, own]) => {
    const inlet = forSite(options.inlet, code);
    if (inlet === undefined || own.some((height) => isInlet(height, inlet))) return [];
    if (own.length === 0) return `No file gives the inlets of ${quote(code)}, so ${setting("inlet")} leaves it whole`;
    const mend = `Choose one, or give an inlet for each site that needs it, as inlet = { ${code} = ${own[0]} } (or --inlet ${code}=${own[0]})`;
    throw new InputError(`The site ${quote(code)} has no inlet at ${inlet} m, only at ${listHeights(own)}. ${mend}`);
  });
}
