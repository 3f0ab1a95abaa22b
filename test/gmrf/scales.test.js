import { test } from "uvu";
import * as assert from "uvu/assert";
import { fieldScales } from "../../host/gmrf/scales.ts";
import { assertClose } from "../support/close.js";
import { core } from "../support/setup.js";

// From the two tables of parameters in Dahlén, Lindström and Scholze: tau, kappa, a, b, then what they print for the
// spatial range, the temporal range and the standard deviation.
const PAPER = {
  "simulation, true": [0.447, 23.9, 0.555, 0.326, 0.118, 65, 0.0391],
  "bottom-up, low noise": [18.7, 3.53, 0.0108, 0.989, 0.801, "over 10,000", 0.0734],
  "bottom-up, high noise": [5.3, 5.18, 0.103, 0.889, 0.546, 2060, 0.0372],
  "Gaussian, low noise": [0.402, 22.9, 0.494, 0.272, 0.124, 27.6, 0.0387],
  "Gaussian, high noise": [0.303, 23.3, 0.276, 0.37, 0.121, 25.6, 0.0458],
  S0: [1.31, 3.72, 0, 0, 0.76, 0, 0.0579],
  S1: [0.265, 11.6, 0.782, 0, 0.244, 9.36, 0.147],
  S12: [0.285, 15.5, 0.269, 0.723, 0.183, 2140, 0.206],
  "B0 land": [0.00705, 38.6, 0, 0, 0.0733, 0, 1.04],
  "B0 ocean": [0.422, 10.8, 0, 0, 0.262, 0, 0.0619],
  "B1 land": [0.0137, 30.5, 0.618, 0, 0.0928, 4.78, 0.859],
  "B1 ocean": [0.716, 24.2, 0.987, 0, 0.117, 176, 0.101],
  "B12 land": [0.0239, 36.7, 0.149, 0.832, 0.0771, 767, 0.858],
  "B12 ocean": [1.19, 13.3, 0.121, 0.87, 0.213, 1810, 0.0606],
};

/** Half a unit in the third significant digit. */
const rounding = (printed) => (printed === 0 ? 0 : 10 ** (Math.floor(Math.log10(printed)) - 2) / 2);

for (const [name, [tau, kappa, a, b, spatialRange, temporalRange, sd]] of Object.entries(PAPER)) {
  test(`the paper's parameters for "${name}" give its ranges and standard deviation`, () => {
    const scales = fieldScales(core, { tau, kappa, a, b });
    // The paper worked from a kappa that it then rounded, so its range carries both roundings.
    const fromKappa = (spatialRange * rounding(kappa)) / kappa;
    assertClose(scales.spatialRange, spatialRange, rounding(spatialRange) + fromKappa, "spatial range");
    assertClose(scales.sd, sd, rounding(sd), "sd");
    if (typeof temporalRange === "string") assert.ok(scales.temporalRange > 10_000);
    // A seasonal range is a whole lag here, and the paper's lies between two.
    else assertClose(scales.temporalRange, temporalRange, Math.max(rounding(temporalRange), b ? 1 : 0), "range");
  });
}

test.run();
