// Totals for regions and periods chosen after a run, from its fitted parameters.

import { InputError } from "../../base/errors.ts";
import { formatMonth, type Period } from "../../base/month.ts";
import type { RunOptions } from "../../base/progress.ts";
import type { SpeciesName } from "../../base/species.ts";
import { naturalEarth } from "../../geo/natural-earth.ts";
import type { Region } from "../../geo/types.ts";
import type { RegionSource } from "../../io/config/grids.ts";
import { readConfig } from "../../io/config/read.ts";
import { fingerprint, regionalTotals } from "../../model/invert.ts";
import { asWarning } from "../../model/posterior/alerts.ts";
import type { Jacobian, Sector } from "../../model/problem.ts";
import type { RegionCovariance, SectorTotal, Total } from "../../model/result.ts";
import { definedOf, resolveSettings } from "../../model/settings.ts";
import type { Files } from "../../platform/files.ts";
import { isCountry } from "../../report/regional/ranking.ts";
import { fingerprintsOf } from "../fingerprints.ts";
import { readRegions } from "../inputs/regions.ts";
import { loadJacobian } from "../inputs/transport.ts";
import { readProject } from "../load.ts";
import { readSavedRun } from "../saved-run.ts";
import { findMember, membersOfConfig } from "./members.ts";

export interface RegionChoice {
  /** Masks and countries, besides the standard regions and the configuration's. */
  regions?: RegionSource[];
  /** Besides every month and whole year. The default is the configuration's report period. */
  periods?: Period[];
  /** The ensemble's member that the run is, by name or index. */
  member?: string;
}

export interface ChosenTotals {
  /** The default is "co2". Totals are in its unit. */
  species?: SpeciesName;
  totals: Total[];
  /** The regions that the choice asked for. */
  featured: string[];
  /** A regional run's: the same for each sector. */
  sectorTotals?: SectorTotal[];
  regional?: {
    regions: Pick<Region, "name" | "inside">[];
    sectors: Pick<Sector, "name" | "kind">[];
    /** The regions to show first: those of a new mask, and countries that were named. */
    featured: string[];
  };
  /** For each whole year and each of `periods`. */
  covariances: RegionCovariance[];
  periods: Period[];
  transport: Jacobian["source"];
  warnings: string[];
}

/** Many times the error of an approximate log-likelihood. */
const LARGEST_DRIFT = 0.5;
/** Two searches of a long regional record end this far apart in their modes, and each degree of freedom moves by as much. */
const MODE_DRIFT = 0.04;

function requireWithin(periods: Period[], whole: Period): void {
  const text = ({ start, end }: Period) => `${formatMonth(start)}/${formatMonth(end)}`;
  const bad = periods.find(({ start, end }) => !(whole.start <= start && start <= end && end <= whole.end));
  if (bad) throw new InputError(`Cannot total ${text(bad)}: give a period that runs forwards within ${text(whole)}`);
}

/**
 * Totals regions and periods for the finished run in `folder`, with its model and parameters and no new fit. It is an
 * InputError if the project's inputs, or the settings that shape the fit, have changed since that run.
 *
 * @example
 * const { totals } = await totalRegions(files, "fluxfield.toml", "run", { regions: [{ countries: ["Brazil"] }] });
 */
export async function totalRegions(
  files: Files,
  configPath: string,
  folder: string,
  choice: RegionChoice = {},
  options: RunOptions = {},
): Promise<ChosenTotals> {
  const run = await readSavedRun(files, folder);
  const member = choice.member && findMember(membersOfConfig(await readConfig(files, configPath)), choice.member);
  const read = await readProject(files, member ? member.config : configPath, { ...options, model: run.model });
  const { config, settings } = read;
  const { grid, period, surface = await naturalEarth() } = read.problem;
  const periods = choice.periods?.length ? choice.periods : [config.report.period];
  requireWithin(periods, period);
  const sources = [...config.regions, ...(choice.regions ?? [])];
  const { regions, warnings } = await readRegions(files, sources, grid, surface, read.problem);

  const jacobian = await loadJacobian(read.transport, { ...options, exact: settings.exact });
  const problem = { ...read.problem, jacobian };
  const now = fingerprintsOf({ ...read, problem }, await fingerprint(problem, settings, options));
  if (now.inputs !== run.fingerprints.inputs) {
    throw new InputError(
      `The run in ${folder} was made from other inputs or settings than ${configPath} gives now, so its parameters do not apply. Give the configuration and files that it was made from, or run invert again`,
    );
  }
  const given = resolveSettings(settings).parameterUncertainty
    ? { fitted: run.parameters }
    : { parameters: run.parameters };
  const held = { ...settings, ...given, regions, periods };
  const { totals, sectorTotals, covariances, fit } = await regionalTotals(problem, held, options);
  const drift = LARGEST_DRIFT + (problem.regional ? MODE_DRIFT * run.diagnostics.degreesOfFreedomForSignal : 0);
  if (!(Math.abs(fit.logLikelihood - run.logLikelihood) < drift)) {
    throw new InputError(
      `The parameters in the summary.json of ${folder} do not give its log-likelihood, so it has been edited or damaged: run invert again`,
    );
  }
  warnings.unshift(...(run.alerts ?? []).map(asWarning));
  if (!run.converged && !run.alerts)
    warnings.push(`The fit in ${folder} did not converge, and these totals use its parameters`);
  // A country that the configuration has too is still one that was asked for.
  const countries = (choice.regions ?? []).filter((source) => "countries" in source && source.countries !== true);
  const named = countries.length > 0 ? (await readRegions(files, countries, grid, surface, problem)).regions : [];
  const isAsked = ({ name }: Region): boolean =>
    named.some((own) => own.name === name) ||
    !((problem.regional && isCountry(name)) || settings.regions?.some((own) => own.name === name));
  const featured = regions.filter(isAsked).map(({ name }) => name);
  const regional = problem.regional && {
    featured,
    regions: regions.map(({ name, inside }) => ({ name, inside })),
    sectors: problem.regional.sectors.map(({ name, kind }) => ({ name, kind })),
  };
  const more = definedOf({ species: problem.species, sectorTotals, regional });
  return { totals, featured, covariances, periods, transport: jacobian.source, ...more, warnings };
}
