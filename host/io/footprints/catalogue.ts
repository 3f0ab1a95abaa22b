// Every footprint of a project, from the headers of its files alone.
import { InputError } from "../../base/errors.ts";
import type { Species } from "../../base/species.ts";
import { type Grid, gridShape } from "../../geo/grid.ts";
import type { Files } from "../../platform/files.ts";
import type { FootprintSource } from "../config/footprints.ts";
import { expandPaths } from "../globs.ts";
import { withNetcdf } from "../netcdf/open.ts";
import { gasWarnings, siteWarnings } from "./claims.ts";
import { formatInstant, type Interval } from "./clock.ts";
import { intervalsOf, readStamps, type Stamps } from "./intervals.ts";
import { type Contents, readContents } from "./layouts.ts";
import { type Place, readPlace } from "./receptor.ts";

export interface FootprintFile {
  path: string;
  source: FootprintSource;
  format: Contents["format"];
  place?: Place;
}

export interface Footprint extends Interval {
  file: FootprintFile;
  /** Its index along the file's time. */
  step: number;
}

export interface SiteFootprints {
  /** As in the configuration. */
  site: string;
  files: FootprintFile[];
  /** In time order. They do not overlap. */
  footprints: Footprint[];
  /** How their intervals were found. */
  readings: string[];
}

export interface Catalogue {
  grid: Grid;
  sites: SiteFootprints[];
  warnings: string[];
}

/** The share of a cell by which two files' coordinates may differ. */
const GRID_SLACK = 0.02;

/** Whether two ascending lists of coordinates are the same, within a small part of a step. */
export function areAlike(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  const stepAt = (i: number) => (a.length > 1 ? Math.abs(a[i] - a[i ? i - 1 : 1]) : 1);
  return a.length === b.length && Array.from(a).every((value, i) => Math.abs(value - b[i]) <= GRID_SLACK * stepAt(i));
}

export function describeGrid(grid: Grid): string {
  const { columns, rows } = gridShape(grid);
  const span = (edges: Float64Array) =>
    [edges[0], edges[edges.length - 1]].map((edge) => Number(edge.toFixed(3))).join(" to ");
  return `${columns} x ${rows} cells, with edges from lon ${span(grid.lonEdges)} and lat ${span(grid.latEdges)}`;
}

type FileGrid = { grid: Grid; path: string };

export function requireSameGrid(first: FileGrid, { grid, path }: FileGrid): void {
  if (areAlike(first.grid.lonEdges, grid.lonEdges) && areAlike(first.grid.latEdges, grid.latEdges)) return;
  throw new InputError(
    `${path} has ${describeGrid(grid)}, and ${first.path} has ${describeGrid(first.grid)}: cut all footprints to one grid, for example with ncks -d`,
  );
}

function requireApart({ site, footprints }: SiteFootprints): void {
  const at = footprints.findIndex(({ start }, i) => i > 0 && start < footprints[i - 1].end);
  if (at < 0) return;
  const [a, b] = [footprints[at - 1], footprints[at]];
  const where = [...new Set([a.file.path, b.file.path])].join(" and ");
  throw new InputError(
    a.start === b.start
      ? `${site} has two footprints for ${formatInstant(a.start)}, in ${where}: keep one, and give each inlet a site of its own`
      : `The footprints of ${site} from ${formatInstant(a.start)} and ${formatInstant(b.start)} overlap, in ${where}: set hours in its [[footprints]] to no more than their spacing`,
  );
}

/** `codes` are all of the project's sites. `onFile` is told of the share that is done, and may throw to stop. */
export async function readCatalogue(
  files: Files,
  sources: FootprintSource[],
  { species, codes, onFile }: { species: Species; codes: string[]; onFile(fraction: number): Promise<void> },
): Promise<Catalogue> {
  const sites = new Map<string, SiteFootprints>();
  const warnings: string[] = [];
  let first: FileGrid | undefined;
  for (const [k, source] of sources.entries()) {
    const paths = await expandPaths(files, source.files);
    const read: { file: FootprintFile; stamps: Stamps }[] = [];
    // Each kind of doubt is raised for the first file only.
    const doubts: string[][] = [];
    for (const path of paths) {
      await onFile((k + read.length / paths.length) / sources.length);
      await withNetcdf(await files.open(path), async (dataset) => {
        const contents = await readContents(dataset, source, false);
        const { grid, format, parts, receptor } = contents;
        first ??= { grid, path };
        requireSameGrid(first, { grid, path });
        const own = [
          contents.warnings,
          gasWarnings(dataset, parts[0].variable, species),
          siteWarnings(dataset, source.site, codes),
        ];
        for (const [kind, found] of own.entries()) if (!doubts[kind]?.length) doubts[kind] = found;
        const place = (await readPlace(dataset)) ?? receptor?.place;
        read.push({ file: { path, source, format, place }, stamps: await readStamps(dataset, contents) });
      });
    }
    const { intervals, readings, ...timed } = intervalsOf(
      read.map(({ stamps }) => stamps),
      source,
    );
    const footprints = read.flatMap(({ file }, i) =>
      intervals[i].map((interval, step) => ({ ...interval, file, step })),
    );
    const before = sites.get(source.site);
    sites.set(source.site, {
      site: source.site,
      files: [...(before?.files ?? []), ...read.map(({ file }) => file)],
      footprints: [...(before?.footprints ?? []), ...footprints].sort((a, b) => a.start - b.start),
      readings: [...new Set([...(before?.readings ?? []), ...readings])],
    });
    warnings.push(...doubts.flat(), ...timed.warnings);
  }
  sites.forEach(requireApart);
  return { grid: first?.grid as Grid, sites: [...sites.values()], warnings };
}
