// The fields' share of a block of K: J Σ Jᵀ, where Σ is the sum of the fields' covariances. The paper's S is never formed.
// J is split into its well-mixed part, its full lags F and its smooth lags S. So the products are FF in cell space, SS,
// SF and FS in the compressed basis, and a table for all that involves the well-mixed part.

import { type FloatArray, Matrix } from "../../core/matrix.ts";
import { type Span, split } from "../design.ts";
import { fullTier, smoothTier, stageLag, type Tier } from "../operator/operator.ts";
import { SOURCE_BYTES } from "../resources.ts";
import { liveCells } from "./field-design.ts";
import { covarianceWithTotals, type FluxPrior, patternsOf } from "./flux-totals.ts";
import { Forecast } from "./forecast.ts";
import { Mixer } from "./mixer.ts";
import { spreadPatterns, withinPatterns } from "./reduced-field.ts";

export interface TransportedPrior extends FluxPrior {
  /** Each observation's full lags times each field's spatial covariance, in the compressed basis. */
  readonly projected: FloatArray[];
  /** Each observation's covariance with the well-mixed part of an observation in each month. */
  readonly wellMixed: Float64Array[];
}

/** One field's part of the `projected` table. */
function projectedTier({ operator, projected }: TransportedPrior, field: number): Tier {
  const { fullLags, ranks, precision } = operator;
  const [width] = ranks;
  const lags = Array.from({ length: fullLags }, (_, lag) => ({ lag, offset: (field * fullLags + lag) * width, width }));
  return { rows: projected, lags, shift: 0, precision };
}

function fillWellMixed(prior: TransportedPrior, span: Span): void {
  const { core, design } = prior;
  const patterns = patternsOf(prior, Matrix.zeros(core, design.cells, 1).scale(0, design.wellMixed), 1);
  // A pair of observations adds two entries of the table, so each carries half of the doubly well-mixed term.
  const byMonth = covarianceWithTotals(prior, span, { patterns, width: 1, mixedShare: 0.5 }).values();
  for (let i = 0; i < span.count; i++) {
    const row = prior.wellMixed[span.first + i];
    for (let t = 0, sum = 0; t < design.months; t++) {
      sum += byMonth[i * design.months + t];
      row[t] = sum;
    }
  }
}

function fillProjected(prior: TransportedPrior, span: Span): void {
  const { core, fields, operator, projected } = prior;
  const { precision } = operator;
  for (const [f, field] of fields.entries()) {
    const onto = spreadPatterns(prior, field).columnRange(0, operator.ranks[0]);
    for (const { lag, offset, width } of projectedTier(prior, f).lags) {
      core.scope(() => {
        const rows = stageLag(prior, fullTier(prior, operator), span, lag);
        const values = Matrix.empty(core, span.count, width).multiply(rows, onto, { precision }).values();
        for (let i = 0; i < span.count; i++)
          projected[span.first + i].set(values.subarray(i * width, (i + 1) * width), offset);
      });
    }
  }
}

/** Fills a span of the tables that `addTransported` reads, for the current kernels. */
export function prepareTransported(prior: TransportedPrior, span: Span): void {
  if (prior.design.wellMixed !== 0) fillWellMixed(prior, span);
  if (prior.operator.fullLags > 0 && prior.operator.ranks.length > 0) fillProjected(prior, span);
}

function addFullByFull(prior: TransportedPrior, block: Matrix, rows: Span, columns: Span): void {
  const { core, fields, operator } = prior;
  const { first, count } = liveCells(fields);
  const tier = fullTier(prior, operator);
  const sources = tier.lags.flatMap(({ lag }) => fields.map((_, field) => ({ lag, field, length: count })));
  const mixer = new Mixer(prior, columns, sources, operator.precision);
  const forecast = new Forecast(prior, tier, rows, columns);
  for (const { lag } of tier.lags) {
    core.scope(() => {
      const sensitivities = stageLag(prior, tier, columns, lag).t.clone("f64");
      for (const [f, field] of fields.entries()) {
        const source = field.spatial(sensitivities);
        mixer.setSource(lag * fields.length + f, source.rowRange(first, count));
        forecast.addSource(f, lag, source);
      }
    });
  }
  const lags = tier.lags.map(({ lag, offset }) => ({ lag, offset: offset + first, width: count }));
  mixer.addTo(block, { ...tier, lags }, rows, forecast);
  forecast.addTo(block.rowRange(rows.count - forecast.rows.count, forecast.rows.count));
}

function addSmoothByAll(prior: TransportedPrior, block: Matrix, rows: Span, columns: Span): void {
  const { core, fields, operator } = prior;
  const { fullLags, ranks, precision } = operator;
  const tier = smoothTier(prior, operator);
  const lags = fullLags + ranks.length;
  const sources = fields.flatMap((_, field) =>
    Array.from({ length: lags }, (_, lag) => ({ lag, field, length: ranks[0] })),
  );
  const mixer = new Mixer(prior, columns, sources, precision);
  const product = Matrix.empty(core, ranks[0], columns.count, precision);
  const covariances = fields.map((field) => withinPatterns(prior, field).rowRange(0, ranks[0]));
  for (const [index, { lag, field }] of sources.entries()) {
    core.scope(() => {
      if (lag < fullLags) return mixer.setSource(index, stageLag(prior, projectedTier(prior, field), columns, lag).t);
      const coefficients = stageLag(prior, tier, columns, lag - fullLags).t;
      mixer.setSource(index, product.multiply(covariances[field].columnRange(0, coefficients.rows), coefficients));
    });
  }
  mixer.addTo(block, tier, rows);
}

function addFullBySmooth(prior: TransportedPrior, block: Matrix, rows: Span, columns: Span): void {
  const { core, fields, operator } = prior;
  const tier = smoothTier(prior, operator);
  for (const field of fields.keys()) {
    core.scope(() => {
      const sources = tier.lags.map(({ lag, width }) => ({ lag, field, length: width }));
      const mixer = new Mixer(prior, columns, sources, operator.precision);
      for (const index of sources.keys())
        core.scope(() => mixer.setSource(index, stageLag(prior, tier, columns, index).t));
      mixer.addTo(block, projectedTier(prior, field), rows);
    });
  }
}

/** Adds to `block` the covariance that the fields give two spans of observations. */
export function addTransported(prior: TransportedPrior, block: Matrix, rows: Span, columns: Span): void {
  const { core, design, fields, operator, wellMixed } = prior;
  const { fullLags, ranks } = operator;
  if (fields.length === 0) return;
  const products = [];
  if (fullLags > 0) products.push(addFullByFull);
  if (ranks.length > 0) products.push(addSmoothByAll);
  if (fullLags > 0 && ranks.length > 0) products.push(addFullBySmooth);
  const longest = Math.max(fullLags * design.cells, (fullLags + ranks.length) * (ranks[0] ?? 0));
  const columnBytes = fields.length * longest * (operator.precision === "f32" ? 4 : 8);
  let width = 256;
  while (width > 8 && width * Math.max(columnBytes, 40 * design.cells) > SOURCE_BYTES) width >>= 1;
  for (const part of split(columns, width)) {
    const target = block.columnRange(part.first - columns.first, part.count);
    for (const product of products) core.scope(() => product(prior, target, rows, part));
  }
  if (design.wellMixed === 0) return;
  const values = block.values();
  for (let i = 0; i < rows.count; i++) {
    const own = wellMixed[rows.first + i];
    const month = design.month[rows.first + i];
    for (let j = 0; j < columns.count; j++) {
      values[i * block.rowStride + j] += own[design.month[columns.first + j]] + wellMixed[columns.first + j][month];
    }
  }
}
