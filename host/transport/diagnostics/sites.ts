// The diagnostics that any global Jacobian gives, from its rows at a few sites.
import { sum } from "d3-array";
import { type Grid, gridShape } from "../../geo/grid.ts";
import type { Jacobian, Observations, Sampling } from "../../model/problem.ts";
import {
  amplitudeOf,
  average,
  CALENDAR_MONTHS,
  type FluxCycle,
  modelledCycle,
  observedCycle,
  yearlyMean,
} from "./cycles.ts";
import { type Diagnostic, SF6_LEADS, SOUTH_POLE, TARGETS } from "./targets.ts";

/** A Jacobian, with the site and month of each row. */
export interface SampledJacobian {
  grid: Grid;
  jacobian: Jacobian;
  sampling: Sampling;
}

export const EXCHANGE_GROUP = "Interhemispheric exchange time (years)";
export const CLOSURE_GROUP = "Largest relative error";
const NO_LAND = "needs a project with a land prior over a whole year";

/** A value, or why there is none. */
type Measure = { value: number } | { missing: string };

function noRows(codes: string[]): Measure {
  return { missing: `needs rows for ${codes.join(", ")} in every calendar month` };
}

/** The yearly mean over the sites `high` less that over the sites `low`, in `unit` ppm. */
function contrast(model: SampledJacobian, fluxes: FluxCycle, high: string[], low: string[], unit = 1): Measure {
  const cycles = new Map(
    [...high, ...low].map((code) => [code, modelledCycle(model.jacobian, model.sampling, code, fluxes)]),
  );
  const absent = [...cycles.keys()].filter((code) => !cycles.get(code));
  const meanOf = (codes: string[]): number => average(codes.flatMap((code) => cycles.get(code) ?? []));
  return absent.length > 0 ? noRows(absent) : { value: (meanOf(high) - meanOf(low)) / unit };
}

/** For each cell, the share of it that is north of the equator less the share that is south. */
export function northernness(grid: Grid): Float64Array {
  const { columns, cells } = gridShape(grid);
  return Float64Array.from({ length: cells }, (_, cell) => {
    const [south, north] = grid.latEdges.subarray(Math.floor(cell / columns));
    return Math.min(1, Math.max(-1, (north + south) / (north - south)));
  });
}

/**
 * A steady source makes every site rise at one rate, so a difference between sites is a time. In two boxes that swap
 * their air in a time τ, the north leads by τ times the source's northern share less its southern.
 */
export function fossilDiagnostics(model: SampledJacobian, pattern: Float64Array): Diagnostic[] {
  const fluxes = CALENDAR_MONTHS.map(() => pattern);
  const yearlyRise = 12 * model.jacobian.wellMixed * sum(pattern);
  const sides = northernness(model.grid);
  const imbalance = sum(pattern, (flux, cell) => flux * sides[cell]) / sum(pattern);
  const { north, south, low, high } = TARGETS.exchange;
  const recorded = (codes: string[]): number => average(codes.map((code) => SF6_LEADS[code] ?? 0));
  return [
    ...Object.entries(SF6_LEADS).map(([code, observed]) => ({
      group: "Lead of a fossil tracer over the South Pole, against SF6 (years)",
      name: code,
      ...contrast(model, fluxes, [code], [SOUTH_POLE], yearlyRise),
      observed,
      target: { low: observed - TARGETS.lead, high: observed + TARGETS.lead },
    })),
    {
      group: EXCHANGE_GROUP,
      name: `${north.join(", ")} against ${south.join(", ")}`,
      ...contrast(model, fluxes, north, south, yearlyRise * imbalance),
      observed: (recorded(north) - recorded(south)) / imbalance,
      target: { low, high },
    },
  ];
}

/** The seasonal rectifier: what is left in the yearly mean by a land flux whose every cell sums to zero. */
export function rectifierDiagnostics(model: SampledJacobian, land: FluxCycle | undefined): Diagnostic[] {
  const { sites, low, high } = TARGETS.rectifier;
  const steady = land && yearlyMean(land);
  const neutral = steady && land.map((month) => month.map((flux, cell) => flux - steady[cell]));
  return sites.map((code) => ({
    group: "Yearly mean above the South Pole, from the land prior made neutral (ppm)",
    name: code,
    ...(neutral ? contrast(model, neutral, [code], [SOUTH_POLE]) : { missing: NO_LAND }),
    target: { low, high },
  }));
}

export function amplitudeDiagnostics(
  model: SampledJacobian,
  priors?: FluxCycle,
  observations?: Observations,
): Diagnostic[] {
  const { sites, within } = TARGETS.amplitude;
  return sites.map((code) => {
    const cycle = priors && modelledCycle(model.jacobian, model.sampling, code, priors);
    const record = observations && observedCycle(observations, code);
    const observed = record && amplitudeOf(record);
    return {
      group: "Seasonal amplitude from the priors (ppm)",
      name: code,
      ...(cycle ? { value: amplitudeOf(cycle) } : priors ? noRows([code]) : { missing: NO_LAND }),
      observed,
      target: observed === undefined ? undefined : { low: observed * (1 - within), high: observed * (1 + within) },
    };
  });
}

/** How far the last lag strays from the well-mixed sensitivity that takes over from it, at worst. */
export function lastLagDiagnostic({ rows, lags, wellMixed }: Jacobian): Diagnostic {
  let worst = 0;
  for (const row of rows) {
    for (const value of row.subarray(row.length - row.length / lags))
      worst = Math.max(worst, Math.abs(value / wellMixed - 1));
  }
  return {
    group: CLOSURE_GROUP,
    name: "last lag against well_mixed",
    value: worst,
    target: { low: 0, high: TARGETS.lastLag },
  };
}
