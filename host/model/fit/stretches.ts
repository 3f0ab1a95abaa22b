// A start for a long regional record. An evaluation grows as n³, so stretches of a few months are fitted apart for a small
// share of one. The mean of their parameters, with their modes and outliers, leaves the whole search only a few steps.

import { mean } from "d3-array";
import { reserveFactor } from "../covariance/factor.ts";
import type { Design, Span } from "../design.ts";
import { prepareMean } from "../mean.ts";
import { useOperator } from "../operator/compress.ts";
import { withinMonths } from "../regional/subset.ts";
import { type Solver, withSolver } from "../solver.ts";
import type { WeakPrior } from "../terms/weak-prior.ts";
import { type Coordinates, coordinatesOf } from "./coordinates.ts";
import { objectiveOf } from "./objective.ts";
import { advance } from "./search.ts";
import { startingParameters } from "./start.ts";
import { initialState, type SearchState } from "./state.ts";
import { MANY_OBSERVATIONS } from "./tolerance.ts";

const OBSERVATIONS = 3000;
/** A stretch is left after so many evaluations close to its top, or this many in all. */
const CLOSE_EVALUATIONS = 2;
const MOST_EVALUATIONS = 20;

/** Runs of months that hold about equal shares of the fitted observations. */
function stretchesOf({ fitted, month, months }: Design): Span[] {
  const count = Math.max(2, Math.round(fitted.count / OBSERVATIONS));
  const cuts = Array.from({ length: count - 1 }, (_, k) => Math.floor(((k + 1) * fitted.count) / count));
  const inner = cuts.map((at) => {
    const [own, before, after] = [
      month[at],
      month.indexOf(month[at]),
      month.lastIndexOf(month[at], fitted.count - 1) + 1,
    ];
    return at - before <= after - at ? own : own + 1;
  });
  const holds = (first: number): boolean => first > month[0] && first <= month[fitted.count - 1];
  const firsts = [0, ...new Set(inner.filter(holds).map((first) => month.find((own) => own >= first) as number))];
  return firsts.map((first, k) => ({ first, count: (firsts[k + 1] ?? months) - first }));
}

/** The coordinates with a share of each prior, so that the stretches together count it once. */
function sharing(coordinates: Coordinates, share: number): Coordinates {
  const scaled =
    (prior: WeakPrior): WeakPrior =>
    (x) => {
      const { value, slope, curvature, damping = 0 } = prior(x);
      return { value: share * value, slope: share * slope, curvature: share * curvature, damping: share * damping };
    };
  return { ...coordinates, list: coordinates.list.map((own) => ({ ...own, prior: own.prior && scaled(own.prior) })) };
}

/** Searches one of `count` stretches. `from` has the coordinates' values by their parameters' paths. */
async function sketch(solver: Solver, from: Map<string, number>, count: number) {
  const { residual } = await prepareMean(solver);
  const coordinates = sharing(coordinatesOf(solver.model, await startingParameters(solver, residual)), 1 / count);
  const state = initialState(coordinates, solver.settings.fitted !== undefined);
  state.trial = coordinates.list.map(({ pins, start }) => from.get(pins[0]) ?? start);
  await reserveFactor(solver);
  const objective = objectiveOf(solver, { residual, coordinates, operator: await useOperator(solver, "f64"), state });
  for (let left = CLOSE_EVALUATIONS + (state.isClose ? 3 : 0); left > 0 && state.evaluations < MOST_EVALUATIONS; ) {
    if (await advance(solver, { coordinates, objective, state })) break;
    if (state.isClose) left--;
  }
  return { ...state, point: new Map(coordinates.list.map(({ pins }, k) => [pins[0], state.trial[k]])) };
}

/** Moves a fresh search to that start, where the record is long enough to gain by it. */
export async function startFromStretches(solver: Solver, { list }: Coordinates, state: SearchState): Promise<void> {
  const { design, options, problem, settings } = solver;
  const stretches = design.fitted.count > MANY_OBSERVATIONS ? stretchesOf(design) : [];
  if (stretches.length < 2) return;
  const found: Awaited<ReturnType<typeof sketch>>[] = [];
  const meanAt = (pin: string): number | undefined => mean(found, ({ point }) => point.get(pin));
  for (const [k, { first, count }] of stretches.entries()) {
    options.onProgress?.({ step: "Fitting a few months at a time, for a start", fraction: k / stretches.length });
    const start = problem.period.start + first;
    const input = {
      problem: withinMonths(problem, { start, end: start + count - 1 }),
      settings: { ...settings, regions: undefined, periods: undefined },
      options: { threads: options.threads, signal: options.signal },
    };
    const from = new Map(list.map(({ pins, start }) => [pins[0], meanAt(pins[0]) ?? start]));
    found.push(await withSolver(input, (part) => sketch(part, from, stretches.length)));
  }
  if (!settings.fitted) state.trial = list.map(({ pins, start }) => meanAt(pins[0]) ?? start);
  if (found[0].mode) state.mode = { values: found.flatMap(({ mode }) => mode?.values ?? []) };
  state.tails = Object.assign({}, ...found.map(({ tails }) => tails));
  state.isClose = true;
}
