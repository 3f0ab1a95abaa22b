// From a configuration and the files that it names to a Problem.

import { throwIfAborted } from "../base/errors.ts";
import type { RunOptions } from "../base/progress.ts";
import { ready } from "../core/load.ts";
import { naturalEarth } from "../geo/natural-earth.ts";
import { readConfig } from "../io/config/read.ts";
import { configWarnings, settingsOf } from "../io/config/settings.ts";
import type { Config } from "../io/config/types.ts";
import { readCovariates } from "../io/grids/covariates.ts";
import { readLandMask } from "../io/grids/masks.ts";
import type { Covariate, Problem } from "../model/problem.ts";
import type { ModelName, Settings } from "../model/settings.ts";
import { definedOf } from "../model/settings.ts";
import type { Files } from "../platform/files.ts";
import { type GlobalInputs, planGlobal } from "./inputs/global.ts";
import { lastLagWarnings } from "./inputs/plausible.ts";
import { coveredShare } from "./inputs/priors.ts";
import { readRegions } from "./inputs/regions.ts";
import { readTerms, requireNames } from "./inputs/terms.ts";
import { loadJacobian } from "./inputs/transport.ts";
import { planRegional, type RegionalInputs } from "./regional/plan.ts";
import { readFootprints } from "./regional/read.ts";

export interface ProjectOptions extends RunOptions {
  /** Replaces the configuration's model. */
  model?: ModelName;
}

/** All that `invert` needs, and an account of where it came from. */
export interface Project {
  config: Config;
  problem: Problem;
  settings: Settings;
  /** The path of every file read. */
  inputs: string[];
  warnings: string[];
  /** With footprints: the rows of the observation files that met none, and were left out. */
  withoutFootprint?: number;
}

/** A project but for its Jacobian, whose rows take nearly all of the memory and the time. */
export type ProjectInputs = Omit<Project, "problem"> & ((GlobalInputs & { footprints?: undefined }) | RegionalInputs);

/** The surface, and the covariates and regions that depend on it. */
async function readGeography(files: Files, config: Config, problem: GlobalInputs["problem"]) {
  const { grid } = problem;
  const { landMask } = config.model;
  const { surface, warnings = [] } = landMask ? await readLandMask(files, landMask) : {};
  if (surface && coveredShare(surface.grid, grid) < 0.999) {
    warnings.push(
      `The land mask in ${landMask?.file} does not cover the whole grid, and all outside it counts as ocean`,
    );
  }
  if (!config.regional && config.covariates.length + config.regions.length === 0) return { surface, warnings };
  const domain = { grid, period: config.period, surface: surface ?? (await naturalEarth()) };
  const covariates: Covariate[] = [];
  for (const source of config.covariates) {
    const read = await readCovariates(files, source, domain);
    covariates.push(...read.covariates);
    warnings.push(...read.warnings);
  }
  const { regions, warnings: doubts } = await readRegions(files, config.regions, grid, domain.surface, problem);
  return { surface, covariates, regions, warnings: [...warnings, ...doubts] };
}

/**
 * Reads and checks all of a project but the Jacobian's rows or the footprints' values, and so is quick. A problem too
 * large to run is refused before any grid is read.
 */
export async function planProject(
  given: Files,
  source: string | Config,
  options: ProjectOptions = {},
): Promise<ProjectInputs> {
  await ready();
  const opened = new Set<string>();
  const files: Files = {
    list: (folder) => given.list(folder),
    linkTarget: (path) => given.linkTarget?.(path),
    open(path) {
      throwIfAborted(options.signal);
      opened.add(path);
      return given.open(path);
    },
  };
  const config = typeof source === "string" ? await readConfig(files, source) : source;
  opened.add(config.path);
  const settings = settingsOf(config, options.model);
  const planned = await (config.regional ? planRegional : planGlobal)(files, config, settings, options);
  const named = { ...planned.problem, ...definedOf({ species: config.species }) };
  const { surface, covariates, regions, warnings } = await readGeography(files, config, named);
  const problem = { ...named, surface, covariates };
  const listed = settings.model === "multiscale" ? await readTerms(files, config, problem) : undefined;
  const whole = { ...settings, ...definedOf({ regions: regions?.length ? regions : undefined, terms: listed?.terms }) };
  requireNames(config, whole, problem);
  const all = [configWarnings(config, options.model), planned.warnings, warnings, listed?.warnings ?? []];
  return { ...planned, config, problem, settings: whole, inputs: [...opened], warnings: [...new Set(all.flat())] };
}

/**
 * Reads all that a Problem needs but its Jacobian, which `loadJacobian(transport)` gives. Footprints are read here,
 * since the mesh and the baseline come from them too.
 */
export async function readProject(
  files: Files,
  source: string | Config,
  options: ProjectOptions = {},
): Promise<ProjectInputs> {
  const planned = await planProject(files, source, options);
  return planned.footprints ? { ...planned, ...(await readFootprints(files, planned, options)) } : planned;
}

/**
 * Reads a configuration and every file that it names, and runs the built-in transport where it names no Jacobian
 * and no footprints.
 * Bad input is an InputError, and a problem too large for the machine a LimitError, before any long work.
 * `source` is the configuration's path, or a Config that has been read, and perhaps changed.
 *
 * @example
 * const { problem, settings, warnings } = await loadProject(files, "fluxfield.toml");
 * const posterior = await invert(problem, settings);
 */
export async function loadProject(
  files: Files,
  source: string | Config,
  options: ProjectOptions = {},
): Promise<Project> {
  const { config, problem, settings, inputs, warnings, transport, found } = await readProject(files, source, options);
  const jacobian = await loadJacobian(transport, { ...options, exact: settings.exact });
  if (transport.file) {
    warnings.push(...lastLagWarnings(jacobian.rows[0], jacobian.lags, jacobian.wellMixed, transport.file.file.name));
  }
  const counted = config.regional && { withoutFootprint: found.dropped["without a footprint"] ?? 0 };
  return { config, problem: { ...problem, jacobian }, settings, inputs, warnings, ...counted };
}
