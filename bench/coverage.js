// Measures how often 95% intervals hold the truth, with the true and with fitted parameters, on simulated problems.
// Usage: node --import tsx bench/coverage.js [problems]
import { coverageOf, invertCase, simulatedCase, standardisedErrors } from "../test/support/coverage.js";
import { TRUE_PARAMETERS } from "../test/support/problems.js";

const problems = Number(process.argv[2] ?? 120);
if (!Number.isInteger(problems) || problems < 2) throw new Error("Give the number of problems, from 2 up");

const SHAPES = [
  { sites: 6, months: 26 },
  { sites: 12, months: 38 },
];
/** A fit that ends this far below the log-likelihood of the true parameters has missed the maximum. */
const SLACK = 0.1;

function percent(errors, kind) {
  const { share, standardError } = coverageOf(errors.map((problem) => problem[kind]));
  return `${(100 * share).toFixed(1)} ± ${(100 * standardError).toFixed(1)}%`;
}

console.log("| Sites | Months | Parameters | Cell fluxes | Yearly regional totals |\n| --- | --- | --- | --- | --- |");
const faults = [];
for (const shape of SHAPES) {
  const errors = { True: [], Fitted: [] };
  for (let seed = 1; seed <= problems; seed++) {
    const note = (fault) => faults.push(`${shape.sites} sites, seed ${seed}: ${fault}`);
    const simulated = await simulatedCase(seed, shape);
    const known = await invertCase(simulated, TRUE_PARAMETERS);
    errors.True.push(standardisedErrors(simulated, known));
    const fitted = await invertCase(simulated, {}).catch(
      (error) => void note(`left out, as it threw: ${error.message}`),
    );
    if (!fitted) continue;
    errors.Fitted.push(standardisedErrors(simulated, fitted));
    const gap = known.fit.logLikelihood - fitted.fit.logLikelihood;
    if (!fitted.fit.converged) note(`not converged in ${fitted.fit.evaluations} evaluations`);
    if (gap > SLACK) note(`${gap.toFixed(2)} below the log-likelihood of the true parameters`);
  }
  for (const [name, found] of Object.entries(errors)) {
    console.log(
      `| ${shape.sites} | ${shape.months} | ${name} | ${percent(found, "cells")} | ${percent(found, "totals")} |`,
    );
  }
}
console.log(
  `\n${problems} problems of each size. Fits at fault: ${faults.join("\n  ").replace(/^./, "\n  $&") || "none"}`,
);
