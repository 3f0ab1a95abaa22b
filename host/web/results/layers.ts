// The fields that the map can show.
import type { FluxField } from "../../model/problem.ts";
import { average, difference, monthsOf } from "../../report/averages.ts";
import { type ColourScale, colourScale } from "../../report/figures/colour-scale.ts";
import { FLUX_UNITS } from "../../report/wording.ts";
import type { Outcome } from "../jobs/protocol.ts";

export const SURFACES = { total: "Land + ocean", land: "Land", ocean: "Ocean" } as const;
export type SurfaceName = keyof typeof SURFACES;

export interface Layer {
  /** On its button. */
  label: string;
  /** Above its map. */
  title: string;
  field: FluxField;
  scale: ColourScale;
  isSd?: boolean;
}

/** One surface's layers, without fossil, by month or as one mean. Those that are meant to be compared share a scale. */
export function layersOf(
  { posterior: { flux, period }, truth, report }: Outcome,
  surface: SurfaceName,
  isMean: boolean,
): Layer[] {
  const inTime = (field: FluxField, kind?: "rms") => (isMean ? average(field, period, monthsOf(report), kind) : field);
  const on = (land: FluxField, ocean: FluxField): FluxField =>
    inTime(surface === "total" ? land.map((value, i) => value + ocean[i]) : { land, ocean }[surface]);
  const prior = on(flux.land.prior, flux.ocean.prior);
  const posterior = on(flux.land.posterior, flux.ocean.posterior);
  const anomaly = difference(posterior, prior);
  const actual = truth ? [on(truth.land, truth.ocean)] : [];
  const actualAnomaly = actual.map((field) => difference(field, prior));
  const sd = inTime(flux[surface].posteriorSd, "rms");
  const fluxScale = colourScale(surface, [prior, posterior, ...actual], FLUX_UNITS);
  const anomalyScale = colourScale(surface, [anomaly, ...actualAnomaly], FLUX_UNITS);
  const sdScale = colourScale("sd", [sd], FLUX_UNITS);
  return [
    { label: "Prior", title: "Prior flux", field: prior, scale: fluxScale },
    { label: "Posterior", title: "Posterior flux", field: posterior, scale: fluxScale },
    { label: "Anomaly", title: "Posterior less prior", field: anomaly, scale: anomalyScale },
    { label: "SD", title: "Posterior sd", field: sd, scale: sdScale, isSd: true },
    ...actual.map((field) => ({ label: "Truth", title: "True flux", field, scale: fluxScale })),
    ...actualAnomaly.map((field) => ({ label: "True anomaly", title: "Truth less prior", field, scale: anomalyScale })),
  ];
}
