// The numeric step, left-looking by supernodes (Ng and Peyton, 1993): each supernode takes the updates of the earlier
// ones that have rows among its columns, and is then factored as a dense trapezoid.
import { Doubles, Ints } from "../arrays";
import { SparseFactor } from "./factor";
import { PANEL, scatter } from "./panel";
import { NONE } from "./quotient-graph";

const block = changetype<Doubles>(memory.data(PANEL * PANEL * 8, 16));

function subtractProduct(width: i32, panel: usize, rows: Ints, count: i32, origin: usize): void {
  if (width >= 4) inline.always(scatter(4, panel, rows, count, block.at(0), origin));
  else if (width == 3) inline.always(scatter(3, panel, rows, count, block.at(0), origin));
  else if (width == 2) inline.always(scatter(2, panel, rows, count, block.at(0), origin));
  else inline.always(scatter(1, panel, rows, count, block.at(0), origin));
}

/**
 * Subtracts from one panel the products of the first `width` columns of `source`. `rows` holds the target's own row for
 * each of the source's rows from `first` on; the first `hits` of them are columns of the panel.
 * `origin` is where the target's row 0 would lie if the panel reached up to it.
 */
function updatePanel(
  factor: SparseFactor,
  source: i32,
  width: i32,
  first: i32,
  hits: i32,
  rows: Ints,
  origin: usize,
): void {
  const analysis = factor.analysis;
  const height = analysis.height(source);
  let panel = factor.values.from(analysis.valueStart[source] + first * PANEL);
  if (hits < PANEL) for (let i = 0; i < PANEL * PANEL; i += 2) v128.store(block.at(i), f64x2.splat(0));
  for (let column = 0; column < width; column += PANEL) {
    for (let hit = 0; hit < hits; hit++) {
      const to = block.from(rows[hit] & (PANEL - 1));
      const from = panel.from(hit * PANEL);
      to[0] = from[0];
      to[PANEL] = from[1];
      to[2 * PANEL] = from[2];
      to[3 * PANEL] = from[3];
    }
    subtractProduct(width - column, panel.at(0), rows, height - first, origin);
    panel = panel.from((height - column - PANEL) * PANEL);
  }
}

function panelOrigin(factor: SparseFactor, supernode: i32, column: i32): usize {
  return factor.values.at(factor.analysis.panelStart(supernode, column) - column * PANEL);
}

/** Queues `source`, which has used `done` of its rows, at the supernode that owns the next one. */
function passOn(factor: SparseFactor, source: i32, done: i32): void {
  const analysis = factor.analysis;
  if (done == analysis.height(source)) return;
  const target = analysis.supernodeOf[analysis.rows[analysis.rowStart[source] + done]];
  factor.rowsDone[source] = done;
  factor.nextWaiting[source] = factor.waiting[target];
  factor.waiting[target] = source;
}

function update(factor: SparseFactor, target: i32, source: i32): void {
  const analysis = factor.analysis;
  const height = analysis.height(source);
  const width = analysis.width(target);
  const rows = analysis.rows.from(analysis.rowStart[source]);
  const targetRows = factor.targetRows;
  const ownRow = factor.ownRow;
  let first = factor.rowsDone[source];
  for (let i = first; i < height; i++) targetRows[i] = ownRow[rows[i]];
  while (first < height && targetRows[first] < width) {
    const column = targetRows[first] & -PANEL;
    const end = min(column + PANEL, width);
    let hits = 1;
    while (first + hits < height && targetRows[first + hits] < end) hits++;
    const origin = panelOrigin(factor, target, column);
    updatePanel(factor, source, analysis.width(source), first, hits, targetRows.from(first), origin);
    first += hits;
  }
  passOn(factor, source, first);
}

/** Factors a panel that has had all its updates. Returns its first column whose pivot is not positive, or NONE. */
function factorPanel(panel: Doubles, width: i32, height: i32): i32 {
  for (let column = 0; column < width; column++) {
    const top = panel.from(column * PANEL);
    let pivot = top[column];
    for (let k = 0; k < column; k++) pivot -= top[k] * top[k];
    if (!(pivot > 0 && pivot < Infinity)) return column;
    const reciprocal = 1 / Math.sqrt(pivot);
    top[column] = reciprocal;
    for (let i = column + 1; i < height; i++) {
      const row = panel.from(i * PANEL);
      let value = row[column];
      if (column > 0) value -= row[0] * top[0];
      if (column > 1) value -= row[1] * top[1];
      if (column > 2) value -= row[2] * top[2];
      row[column] = value * reciprocal;
    }
  }
  return NONE;
}

function factorSupernode(factor: SparseFactor, supernode: i32): i32 {
  const analysis = factor.analysis;
  const width = analysis.width(supernode);
  const height = analysis.height(supernode);
  const rows = analysis.rows.from(analysis.rowStart[supernode]);
  for (let i = 0; i < height; i++) factor.ownRow[rows[i]] = i;
  for (let source = factor.waiting[supernode]; source != NONE; ) {
    const next = factor.nextWaiting[source];
    update(factor, supernode, source);
    source = next;
  }
  if (width > PANEL) for (let i = 0; i < height; i++) factor.targetRows[i] = i;
  for (let column = 0; column < width; column += PANEL) {
    const columns = min(PANEL, width - column);
    const origin = panelOrigin(factor, supernode, column);
    if (column > 0) updatePanel(factor, supernode, column, column, columns, factor.targetRows.from(column), origin);
    const failed = factorPanel(changetype<Doubles>(origin).from(column * PANEL), columns, height - column);
    if (failed != NONE) return rows[column + failed];
  }
  passOn(factor, supernode, width);
  return NONE;
}

/**
 * Factors the matrix that has these values on the analysed pattern. Allocates nothing.
 * Returns -1, or the row of the matrix whose pivot was not positive.
 */
export function factorise(factor: SparseFactor, values: Doubles): i32 {
  const analysis = factor.analysis;
  factor.values.clear(analysis.valueStart[analysis.supernodes]);
  for (let entry = 0; entry < analysis.matrixEntries; entry++) {
    const place = analysis.destination[entry];
    if (place != NONE) factor.values[place] = values[entry];
  }
  factor.waiting.fill(NONE, analysis.supernodes);
  for (let supernode = 0; supernode < analysis.supernodes; supernode++) {
    const failed = factorSupernode(factor, supernode);
    if (failed != NONE) return analysis.order[failed];
  }
  return NONE;
}

/** log det A. */
export function sparseLogDeterminant(factor: SparseFactor): f64 {
  const analysis = factor.analysis;
  let sum: f64 = 0;
  for (let supernode = 0; supernode < analysis.supernodes; supernode++) {
    for (let column = 0; column < analysis.width(supernode); column++) {
      sum -= NativeMath.log(factor.values[analysis.place(supernode, column, column)]);
    }
  }
  return 2 * sum;
}
