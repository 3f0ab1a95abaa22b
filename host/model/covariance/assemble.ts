// Blocks of the observations' prior covariance, J Σ Jᵀ + X Xᵀ, without ever forming the paper's S. With J split into its
// well-mixed part, its full lags F and its smooth lags S, the terms are FF in cell space, SS, SF and FS in the
// compressed basis, and a table for all that involves the well-mixed part.
import { Matrix } from "../../core/matrix.ts";
import { type Span, split } from "../design.ts";
import { basisOf, fullTier, smoothTier, stageLag, type Tier } from "../operator/operator.ts";
import { responsesOf } from "../regression.ts";
import { SOURCE_BYTES } from "../resources.ts";
import { type Workspace, workspaceTask } from "../workspace.ts";
import type { Field } from "./field.ts";
import { Forecast } from "./forecast.ts";
import { Mixer } from "./mixer.ts";
import { covarianceWithTotals, patternsOf } from "./prior.ts";

function inBasis(workspace: Workspace, field: Field): NonNullable<Field["inBasis"]> {
  const { core, operator } = workspace;
  field.inBasis ??= core.scope(() => {
    const basis = basisOf(workspace, operator);
    const cells = field.spatial(basis.t.clone("f64"));
    const within = Matrix.empty(core, basis.rows, basis.rows).multiply(basis, cells);
    return { cells: cells.toArray(), basis: within.toArray() };
  });
  return field.inBasis;
}

/** One field's part of the `projected` table. */
function projectedTier({ operator, projected }: Workspace, field: number): Tier {
  const { fullLags, ranks, precision } = operator;
  const [width] = ranks;
  const lags = Array.from({ length: fullLags }, (_, lag) => ({ lag, offset: (field * fullLags + lag) * width, width }));
  return { rows: projected, lags, shift: 0, precision };
}

function fillWellMixed(workspace: Workspace, span: Span): void {
  const { core, design } = workspace;
  const patterns = patternsOf(workspace, Matrix.zeros(core, design.cells, 1).scale(0, design.wellMixed), 1);
  // A pair of observations adds two entries of the table, so each carries half of the doubly well-mixed term.
  const byMonth = covarianceWithTotals(workspace, span, { patterns, width: 1, mixedShare: 0.5 }).values();
  for (let i = 0; i < span.count; i++) {
    const row = workspace.wellMixed[span.first + i];
    for (let t = 0, sum = 0; t < design.months; t++) {
      sum += byMonth[i * design.months + t];
      row[t] = sum;
    }
  }
}

function fillProjected(workspace: Workspace, span: Span): void {
  const { core, design, fields, operator, projected } = workspace;
  const { precision } = operator;
  for (const [f, field] of fields.entries()) {
    const onto = Matrix.from(core, inBasis(workspace, field).cells, design.cells);
    for (const { lag, offset, width } of projectedTier(workspace, f).lags) {
      core.scope(() => {
        const rows = stageLag(workspace, fullTier(workspace, operator), span, lag);
        const values = Matrix.empty(core, span.count, width).multiply(rows, onto, { precision }).values();
        for (let i = 0; i < span.count; i++)
          projected[span.first + i].set(values.subarray(i * width, (i + 1) * width), offset);
      });
    }
  }
}

/** Fills the tables that `addCovariance` reads, for the current kernels. */
export const prepareTask = workspaceTask("prepare", (workspace, span: Span): void => {
  fillWellMixed(workspace, span);
  if (workspace.operator.fullLags > 0 && workspace.operator.ranks.length > 0) fillProjected(workspace, span);
});

function addFullByFull(workspace: Workspace, block: Matrix, rows: Span, columns: Span): void {
  const { core, design, fields, operator } = workspace;
  const { first, count } = design.live;
  const tier = fullTier(workspace, operator);
  const sources = tier.lags.flatMap(({ lag }) => fields.map((_, field) => ({ lag, field, length: count })));
  const mixer = new Mixer(workspace, columns, sources, operator.precision);
  const forecast = new Forecast(workspace, tier, rows, columns);
  for (const { lag } of tier.lags) {
    core.scope(() => {
      const sensitivities = stageLag(workspace, tier, columns, lag).t.clone("f64");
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

function addSmoothByAll(workspace: Workspace, block: Matrix, rows: Span, columns: Span): void {
  const { core, fields, operator } = workspace;
  const { fullLags, ranks, precision } = operator;
  const tier = smoothTier(workspace, operator);
  const lags = fullLags + ranks.length;
  const sources = fields.flatMap((_, field) =>
    Array.from({ length: lags }, (_, lag) => ({ lag, field, length: ranks[0] })),
  );
  const mixer = new Mixer(workspace, columns, sources, precision);
  const product = Matrix.empty(core, ranks[0], columns.count, precision);
  const covariances = fields.map((field) => Matrix.from(core, inBasis(workspace, field).basis, ranks[0]));
  for (const [index, { lag, field }] of sources.entries()) {
    core.scope(() => {
      if (lag < fullLags)
        return mixer.setSource(index, stageLag(workspace, projectedTier(workspace, field), columns, lag).t);
      const coefficients = stageLag(workspace, tier, columns, lag - fullLags).t;
      mixer.setSource(index, product.multiply(covariances[field].columnRange(0, coefficients.rows), coefficients));
    });
  }
  mixer.addTo(block, tier, rows);
}

function addFullBySmooth(workspace: Workspace, block: Matrix, rows: Span, columns: Span): void {
  const { core, fields, operator } = workspace;
  const tier = smoothTier(workspace, operator);
  for (const field of fields.keys()) {
    core.scope(() => {
      const sources = tier.lags.map(({ lag, width }) => ({ lag, field, length: width }));
      const mixer = new Mixer(workspace, columns, sources, operator.precision);
      for (const index of sources.keys())
        core.scope(() => mixer.setSource(index, stageLag(workspace, tier, columns, index).t));
      mixer.addTo(block, projectedTier(workspace, field), rows);
    });
  }
}

/** Adds to `block` the prior covariance of two spans of observations, their errors left out. */
export function addCovariance(workspace: Workspace, block: Matrix, rows: Span, columns: Span): void {
  const { core, design, fields, operator, wellMixed } = workspace;
  const { fullLags, ranks } = operator;
  core.scope(() =>
    block.multiply(responsesOf(workspace, rows), responsesOf(workspace, columns).t, { accumulate: true }),
  );
  if (fields.length === 0) return;
  const terms = [];
  if (fullLags > 0) terms.push(addFullByFull);
  if (ranks.length > 0) terms.push(addSmoothByAll);
  if (fullLags > 0 && ranks.length > 0) terms.push(addFullBySmooth);
  const longest = Math.max(fullLags * design.cells, (fullLags + ranks.length) * (ranks[0] ?? 0));
  const columnBytes = fields.length * longest * (operator.precision === "f32" ? 4 : 8);
  let width = 256;
  while (width > 8 && width * Math.max(columnBytes, 40 * design.cells) > SOURCE_BYTES) width >>= 1;
  for (const part of split(columns, width)) {
    const target = block.columnRange(part.first - columns.first, part.count);
    for (const term of terms) core.scope(() => term(workspace, target, rows, part));
  }
  const values = block.values();
  for (let i = 0; i < rows.count; i++) {
    const own = wellMixed[rows.first + i];
    const month = design.month[rows.first + i];
    for (let j = 0; j < columns.count; j++) {
      values[i * block.rowStride + j] += own[design.month[columns.first + j]] + wellMixed[columns.first + j][month];
    }
  }
}
