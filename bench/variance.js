// The error and the cost of the three ways to a cell's posterior sd, on a simulated problem with known parameters.
import { invert } from "../host/model/invert.ts";
import { simulatedProblem, TRUE_PARAMETERS } from "../test/support/problems.js";
import { rmsError } from "./agreement.js";

export async function varianceTable() {
  const problem = await simulatedProblem({ columns: 24, rows: 16, months: 48, lags: 12, sites: 50, level: 3 });
  const run = async (variance, probes) => {
    const settings = { parameters: TRUE_PARAMETERS, initialConcentration: 355, variance, probes };
    const times = [];
    const onProgress = ({ step }) => step.includes("posterior sd") && times.push(performance.now());
    const { flux, diagnostics } = await invert(problem, settings, { onProgress });
    return { sd: flux.total.posteriorSd, seconds: (times.at(-1) - times[0]) / 1000, ...diagnostics.variance };
  };
  const runs = [await run("exact"), await run("probe"), await run("bekas", 256), await run("bekas")];
  return runs.map(({ method, probes, seconds, sd, error }) => ({
    method,
    probes,
    seconds: +seconds.toPrecision(2),
    "rms error": +rmsError(sd, runs[0].sd).toPrecision(2),
    "its own estimate": +error.toPrecision(2),
  }));
}
