import type { Posterior } from "../../model/result.ts";
import { midYear } from "../averages.ts";
import { GAS_LABEL } from "../wording.ts";
import { POSTERIOR, PRIOR } from "./region-series.ts";
import { type ObservedSite, observedPeriod, placeLabel } from "./sites.ts";
import { COLOURS, shorten } from "./svg.ts";
import { type ChartOptions, timeChart } from "./time-chart.ts";

/** One site's observations beside the prior's and the posterior's concentrations, with outliers ringed. */
export function siteFit(
  { observations, predictions }: Pick<Posterior, "observations" | "predictions">,
  site: ObservedSite,
  options: Partial<ChartOptions> & { width: number; simulated?: boolean },
): string {
  const points = (values: Float64Array, rows = site.rows, sd?: Float64Array) =>
    rows.map((row) => {
      const month = observations.month[row];
      return { time: midYear({ start: month, end: month }), value: values[row], sd: sd?.[row] };
    });
  const outliers = site.rows.filter((row) => predictions.outlier[row] === 1);
  return timeChart(
    [
      { ...PRIOR, points: points(predictions.prior) },
      { ...POSTERIOR, points: points(predictions.posterior, site.rows, predictions.posteriorSd) },
      {
        label: options.simulated ? "Simulated" : "Observed",
        colour: COLOURS.ink,
        shape: "dot",
        points: points(observations.value),
      },
      { label: "Outlier", colour: COLOURS.vermilion, shape: "ring", points: points(observations.value, outliers) },
    ],
    observedPeriod(observations),
    {
      title: `${shorten(site.code, 100)}${site.holdout ? " (held out)" : ""}`,
      note: `${placeLabel(site)} · ${GAS_LABEL}, ppm`,
      ...options,
    },
  );
}
