// A fit in Deno, on two workers: `deno run --allow-read examples/deno.ts CONFIG`.
import { diskFiles, type Fit, fit, loadProject } from "fluxfield";

const { problem, settings } = await loadProject(diskFiles, Deno.args[0]);
const result: Fit = await fit(problem, settings, { threads: 2 });
console.log(`Log-likelihood: ${result.logLikelihood}`);
