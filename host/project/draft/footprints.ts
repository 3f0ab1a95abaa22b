// The [[footprints]] blocks of a draft: one for each dated series of files.
import { InputError, throwIfAborted } from "../../base/errors.ts";
import { SPECIES } from "../../base/species.ts";
import type { Grid } from "../../geo/grid.ts";
import { footprintSection } from "../../io/config/footprints.ts";
import { type Footprint, readCatalogue, requireSameGrid } from "../../io/footprints/catalogue.ts";
import { isOfSite } from "../../io/footprints/claims.ts";
import { FOOTPRINT_UNITS } from "../../io/footprints/units.ts";
import { siteKey } from "../../io/observations/sites.ts";
import { baseName } from "../../platform/paths.ts";
import { type Drafting, leaveOut, pathsOf, seriesOf, use, withRole } from "./drafting.ts";
import { areUndated, type SiteRecord } from "./period.ts";
import { wordsOf } from "./prior-kind.ts";
import { ask, type Doubt, isRefusal, type Keys, settle, tried } from "./questions.ts";
import { type Entry, type FoundFile, LEAVE_OUT } from "./types.ts";

export interface FootprintBlock {
  entries: Entry[];
  /** Its site or, while that is open, those that it may be. */
  codes: string[];
  footprints: Footprint[];
  hasExits: boolean;
  path: string;
  grid: Grid;
}

const DOUBTS: Doubt[] = [
  {
    key: "units",
    named: /set units in its/,
    choices: [FOOTPRINT_UNITS, "ppm/(umol/m2/s)", "ppb/(mol/m2/s)"],
    isFree: true,
  },
  { key: "time", named: /set time in its/, choices: ["axis"], isFree: true },
  { key: "hours", named: /set hours in its/, choices: [1, 2, 3, 4, 6, 12, 24] },
];

/** The one observed site that the file states or, where it states none, that its name or its folder's holds. */
function siteOf({ path, site }: FoundFile<"footprints">, codes: string[]): string | undefined {
  const named = (name: string) => codes.filter((code) => ` ${wordsOf(name)} `.includes(` ${wordsOf(code)} `));
  const ways = site
    ? [codes.filter((code) => siteKey(code) === siteKey(site)), codes.filter((code) => isOfSite(site, code))]
    : [named(baseName(path)), named(path.split("/").at(-2) ?? "")];
  const matches = ways.find(({ length }) => length > 0);
  return matches?.length === 1 ? matches[0] : undefined;
}

async function readBlock({ files, species, options }: Drafting, paths: string[], site: string, keys: Keys) {
  const { data: source, error } = footprintSection.safeParse({ site, files: paths, ...keys });
  if (error) throw new InputError(`The time of ${paths[0]} ${error.issues[0].message}: set time in its [[footprints]]`);
  async function onFile(fraction: number): Promise<void> {
    throwIfAborted(options.signal);
    options.onProgress?.({ step: "Listing the footprints", fraction });
  }
  return readCatalogue(files, [source], { species: SPECIES[species], codes: [], onFile });
}

/** A series that cannot be read, or whose site has no observations, is left out. */
export async function draftFootprints(drafting: Drafting, records: SiteRecord[]): Promise<FootprintBlock[]> {
  const { found, answers } = drafting;
  const codes = records.filter(({ isUnnamed }) => !isUnnamed).map(({ code }) => code);
  const all = seriesOf(withRole(found, "footprints"), ({ site }) => site);
  const unclaimed = codes.filter((code) => !all.some(([first]) => siteOf(first, codes) === code));
  const blocks: FootprintBlock[] = [];
  for (const series of all) {
    const [{ path, site: stated }, paths] = [series[0], pathsOf(series)];
    const [known, choices] = [siteOf(series[0], codes), stated ? unclaimed : codes];
    const text = `Which site of the observations is ${path} for? It names ${stated ? `"${stated}"` : "none"}`;
    const isFree = codes.length < records.length;
    const site = known
      ? { key: "site", value: known }
      : ask(answers, "site", { id: `site of ${path}`, text, choices: [...choices, LEAVE_OUT], isFree });
    if (site.value === LEAVE_OUT || (site.question && choices.length === 0 && !isFree)) {
      leaveOut(drafting, paths, `footprints of ${stated ?? "a site"}, which has no observations`);
      continue;
    }
    const code = (site.value as string) ?? "its site";
    const outcome = await tried(() => settle(path, DOUBTS, answers, (keys) => readBlock(drafting, paths, code, keys)));
    if (isRefusal(outcome)) {
      leaveOut(drafting, paths, outcome.message);
      continue;
    }
    const { grid, sites } = outcome.result;
    if (blocks.length > 0) requireSameGrid(blocks[0], { grid, path });
    use(drafting, paths, `footprints${site.value ? ` of ${site.value}` : ""} (${sites[0].files[0].format})`);
    // Only "axis", which stands in for an open time, leaves the hours in doubt.
    const settled = outcome.entries.filter(({ key }) => key !== "hours" || !areUndated(outcome.entries));
    blocks.push({
      entries: [site, { key: "files", value: paths }, ...settled],
      codes: site.value ? [code] : records.map((record) => record.code),
      footprints: sites[0].footprints,
      hasExits: series.every(({ hasExits }) => hasExits),
      path,
      grid,
    });
  }
  return blocks;
}
