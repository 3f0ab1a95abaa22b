// An inversion from plain typed arrays, with no file: `node examples/arrays.js`.
import { builtInJacobian, globalGrid, invert, monthOf, PAPER_SITES, simulate } from "fluxfield";

const grid = globalGrid(12, 8);
const period = { start: monthOf(2000, 1), end: monthOf(2001, 12) };
const [cells, months] = [12 * 8, 24];

// One observation for each site and month. Put your own values here: these are simulated below.
const sites = PAPER_SITES.filter((_, i) => i % 5 === 0);
const count = sites.length * months;
const observations = {
  sites,
  site: Int32Array.from({ length: count }, (_, i) => Math.floor(i / months)),
  month: Int32Array.from({ length: count }, (_, i) => period.start + (i % months)),
  value: new Float64Array(count),
  variance: new Float64Array(count).fill(0.1),
  holdout: new Uint8Array(count),
};
const jacobian = await builtInJacobian({ grid, lags: 12, sampling: observations }, { threads: 1 });

// A sink of 0.005 kgC m-2 yr-1 all over the globe, which is 2.55 PgC/yr.
const sink = new Float64Array(months * cells).fill(-0.005);
const { problem } = await simulate(
  { grid, period, observations, jacobian, prior: { land: sink } },
  { initialConcentration: 370 },
);

// The inversion starts from a prior of zero, and has to find the sink.
const posterior = await invert(
  { ...problem, prior: {} },
  { model: "S1", initialConcentration: 370, periods: [period] },
);
const total = posterior.totals.find((row) => row.region === "global" && row.period === "2000-01/2001-12");
console.log(`Global flux: ${total.posterior.toFixed(2)} ± ${total.posteriorSd.toFixed(2)} PgC/yr`);
