// How far one run's results lie from another's.
import { join } from "node:path";
import { withNetcdf } from "../host/io/netcdf/open.ts";
import { nodeFiles } from "../host/platform/node-files.ts";
import "../test/support/setup.js";

const read = async ({ out }, name) =>
  withNetcdf(await nodeFiles.open(join(out, "fluxes.nc")), (dataset) => dataset.require(name).read());

/** The relative rms difference, over the entries where `wanted` is not zero. */
export function rmsError(got, wanted) {
  const errors = wanted.map((value, i) => got[i] / value - 1).filter((_, i) => wanted[i] > 0);
  return Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
}

export async function agreement(run, exact) {
  const [mean, exactMean] = [await read(run, "flux_total_posterior"), await read(exact, "flux_total_posterior")];
  const [sd, exactSd] = [
    await read(run, "stdev_flux_total_posterior"),
    await read(exact, "stdev_flux_total_posterior"),
  ];
  return {
    logLikelihood: Math.abs(run.summary.log_likelihood - exact.summary.log_likelihood),
    flux: exactSd.reduce(
      (worst, size, i) => (size > 0 ? Math.max(worst, Math.abs(mean[i] - exactMean[i]) / size) : worst),
      0,
    ),
    sd: rmsError(sd, exactSd),
  };
}
