// Measures how often 95% intervals hold the truth, with the true and with fitted parameters, on simulated problems.
// Usage: node --import tsx bench/coverage.js [problems] [sites] [months]
import { coverageOf, invertCase, simulatedCase, standardisedErrors } from "../test/support/coverage.js";
import { TRUE_PARAMETERS } from "../test/support/problems.js";

const [problems = 120, sites = 6, months = 26] = process.argv.slice(2).map(Number);
if (![problems, sites, months].every(Number.isInteger) || problems < 2 || sites < 2 || months < 13) {
  console.error("Give whole numbers: at least 2 problems, 2 sites and 13 months");
  process.exit(2);
}

/** A fit that ends this far below the log-likelihood of the true parameters has missed the maximum. */
const SLACK = 0.1;

const errors = { True: [], Fitted: [] };
const faulty = new Set();
for (let seed = 1; seed <= problems; seed++) {
  const note = (fault) => {
    faulty.add(seed);
    console.error(`Seed ${seed}: ${fault}`);
  };
  const simulated = await simulatedCase(seed, { sites, months });
  const known = await invertCase(simulated, TRUE_PARAMETERS);
  errors.True.push(standardisedErrors(simulated, known));
  const fitted = await invertCase(simulated, {}).catch((error) => note(`left out, as it threw: ${error.message}`));
  if (!fitted) continue;
  errors.Fitted.push(standardisedErrors(simulated, fitted));
  const gap = known.fit.logLikelihood - fitted.fit.logLikelihood;
  if (!fitted.fit.converged) note(`not converged in ${fitted.fit.evaluations} evaluations`);
  if (gap > SLACK) note(`${gap.toFixed(2)} below the log-likelihood of the true parameters`);
}

console.log("| Parameters | Cell fluxes | Yearly regional totals |\n| --- | --- | --- |");
for (const [name, found] of Object.entries(errors)) {
  const cells = ["cells", "totals"].map((kind) => {
    const { share, standardError } = coverageOf(found.map((problem) => problem[kind]));
    return `${(100 * share).toFixed(1)} ± ${(100 * standardError).toFixed(1)}%`;
  });
  console.log(`| ${name} | ${cells.join(" | ")} |`);
}
console.log(`\n${problems} simulated problems of ${sites} sites and ${months} months. Fits at fault: ${faulty.size}`);
