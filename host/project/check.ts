// What a run would use, found without running it.

import type { Period } from "../base/month.ts";
import type { SpeciesName } from "../base/species.ts";
import { globalGrid, gridShape } from "../geo/grid.ts";
import { naturalEarth } from "../geo/natural-earth.ts";
import { coverage } from "../geo/surface.ts";
import { landShare } from "../io/grids/masks.ts";
import { scanJacobian } from "../io/jacobian/read.ts";
import { onThisMachine, type Resources } from "../model/resources.ts";
import { definedOf, type ModelName } from "../model/settings.ts";
import type { Files } from "../platform/files.ts";
import { checkObservations, type ObservationCheck } from "./check-observations.ts";
import { lastLagWarnings } from "./inputs/plausible.ts";
import { coveredShare, type PriorSummary } from "./inputs/priors.ts";
import type { Unmatched } from "./inputs/transport.ts";
import { type ProjectOptions, readProject } from "./load.ts";
import { checkRegional, type RegionalCheck } from "./regional/check.ts";

/** What `check` shows, as plain data. */
export interface ProjectCheck extends ObservationCheck {
  model: ModelName;
  /** The default is "co2". */
  species?: SpeciesName;
  /** Where there are footprints. */
  regional?: RegionalCheck;
  period: Period;
  grid: { columns: number; rows: number; west: number; east: number; south: number; north: number };
  transport: {
    builtIn: boolean;
    description: string;
    lags: number;
    distinctRows: number;
    /** A Jacobian file's, in ppm / (PgC yr-1). */
    wellMixed?: number;
    /** The observations without a row, which a run leaves out. */
    unmatched: Unmatched[];
  };
  priors: PriorSummary[];
  /** Where it is a file's, or is built from footprints. */
  mesh?: { nodes: number; triangles: number };
  landMask?: string;
  /** The share of the globe that is land, ice sheets included, or, for a regional grid, of that grid. */
  land: { share: number; of: "globe" | "grid" };
  covariates: string[];
  /** Besides the standard ones. */
  regions: string[];
  resources: Resources;
  inputs: string[];
  warnings: string[];
}

/**
 * Reads and checks every input, and throws what `loadProject` would. It runs no transport, and keeps no Jacobian rows.
 * Footprints are read in full.
 *
 * @example
 * console.log(formatCheck(await checkProject(files, "fluxfield.toml")));
 */
export async function checkProject(
  files: Files,
  configPath: string,
  options: ProjectOptions = {},
): Promise<ProjectCheck> {
  const project = await readProject(files, configPath, options);
  const { config, settings, warnings } = project;
  const { grid, period, observations, mesh, covariates = [] } = project.problem;
  const { file, winds, lags, distinctRows, unmatched, jacobian } = project.transport;
  if (file)
    warnings.push(
      ...lastLagWarnings(await scanJacobian(file, observations, options), lags, file.wellMixed, file.file.name),
    );

  const { columns, rows } = gridShape(grid);
  const { ocean } = coverage(grid, project.problem.surface ?? (await naturalEarth()));
  const builtIn = `built-in model, with ${winds ? `the winds of ${winds.name}` : "analytic winds"}`;
  return {
    model: settings.model ?? config.model.name,
    period,
    grid: {
      columns,
      rows,
      west: grid.lonEdges[0],
      east: grid.lonEdges[columns],
      south: grid.latEdges[0],
      north: grid.latEdges[rows],
    },
    ...definedOf({ species: config.species }),
    ...(project.footprints ? checkRegional(project) : checkObservations(project)),
    transport: {
      ...((file ?? jacobian)?.source ?? { builtIn: true, description: builtIn }),
      lags,
      distinctRows,
      wellMixed: file?.wellMixed,
      unmatched,
    },
    priors: project.priors,
    mesh: mesh && { nodes: mesh.lat.length, triangles: mesh.triangles.length / 3 },
    landMask: config.model.landMask?.file,
    land: {
      share: landShare({ grid, land: ocean.map((share) => 1 - share) }),
      of: coveredShare(grid, globalGrid(1, 1)) > 0.9999 ? "globe" : "grid",
    },
    covariates: covariates.map(({ name, surface }) => `${name} (${surface})`),
    regions: settings.regions?.map(({ name }) => name) ?? [],
    resources: await onThisMachine(project.resources),
    inputs: project.inputs,
    warnings,
  };
}
