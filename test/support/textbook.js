// Textbook dense algebra on arrays of rows, and the GMRF written out densely with it. It shares nothing with the core.

export const table = (rows, columns, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));
export const flat = (rows) => Float64Array.from(rows.flat());
export const transpose = (a) => table(a[0].length, a.length, (i, j) => a[j][i]);
export const apply = (a, x) => a.map((row) => dot(row, x));

export const plus = (a, b, factor = 1) => a.map((row, i) => row.map((value, j) => value + factor * b[i][j]));

export function dot(u, v) {
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += u[i] * v[i];
  return sum;
}

/** x -> L⁻¹x for the Cholesky factor L of `a`, which stays accurate where an explicit inverse would not. */
export function whitener(a) {
  const l = [];
  const solve = (x) => {
    const y = [];
    for (const [i, row] of l.entries()) y.push((x[i] - dot(y, row)) / row[i]);
    return y;
  };
  for (const [i, row] of a.entries()) {
    const y = solve(row);
    l.push([...y, Math.sqrt(row[i] - dot(y, y))]);
  }
  return { solve, logDeterminant: l.reduce((sum, row, i) => sum + 2 * Math.log(row[i]), 0) };
}

export function times(a, b) {
  const columns = transpose(b);
  return a.map((row) => apply(columns, row));
}

export function kronecker(a, b) {
  const n = b.length;
  return table(a.length * n, a.length * n, (i, j) => a[Math.floor(i / n)][Math.floor(j / n)] * b[i % n][j % n]);
}

/** Gauss-Jordan elimination with row exchanges. `logDeterminant` is that of the determinant's size. */
export function invert(a) {
  const n = a.length;
  const rows = table(n, 2 * n, (i, j) => (j < n ? a[i][j] : Number(j - n === i)));
  let logDeterminant = 0;
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    const pivot = rows[k][k];
    logDeterminant += Math.log(Math.abs(pivot));
    rows[k] = rows[k].map((value) => value / pivot);
    for (let i = 0; i < n; i++) {
      const factor = i === k ? 0 : rows[i][k];
      if (factor !== 0) for (let j = k; j < 2 * n; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return { inverse: rows.map((row) => row.slice(n)), logDeterminant };
}

export function gaussianLogDensity(covariance, x) {
  const { inverse, logDeterminant } = invert(covariance);
  return -(x.length * Math.log(2 * Math.PI) + logDeterminant + dot(x, apply(inverse, x))) / 2;
}

export function denseOf({ rows, columns, rowStart, columnIndex, values }) {
  const dense = table(rows, columns, () => 0);
  for (let i = 0; i < rows; i++)
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) dense[i][columnIndex[e]] = values[e];
  return dense;
}

export function csrOf(dense) {
  const kept = dense.map((row) => [...row.keys()].filter((j) => row[j] !== 0));
  const rowStart = new Int32Array(dense.length + 1);
  for (const [i, row] of kept.entries()) rowStart[i + 1] = rowStart[i] + row.length;
  const values = flat(kept.map((row, i) => row.map((j) => dense[i][j])));
  return { rows: dense.length, columns: dense[0].length, rowStart, columnIndex: Int32Array.from(kept.flat()), values };
}

/** The lumped mass by L'Huilier's theorem, and the stiffness by the cotangent formula. */
export function finiteElements({ lat, lon, triangles }) {
  const radians = Math.PI / 180;
  const points = Array.from(lat, (degrees, i) => {
    const ring = Math.cos(degrees * radians);
    return [ring * Math.cos(lon[i] * radians), ring * Math.sin(lon[i] * radians), Math.sin(degrees * radians)];
  });
  const mass = points.map(() => 0);
  const stiffness = table(mass.length, mass.length, () => 0);
  for (let t = 0; t < triangles.length; t += 3) {
    const turns = [0, 1, 2].map((k) => [0, 1, 2].map((step) => triangles[t + ((k + step) % 3)]));
    const sides = turns.map(([, j, k]) => Math.acos(dot(points[j], points[k])));
    const half = (sides[0] + sides[1] + sides[2]) / 2;
    const area = 4 * Math.atan(Math.sqrt([0, ...sides].reduce((all, side) => all * Math.tan((half - side) / 2), 1)));
    for (const [i, j, k] of turns) {
      mass[i] += area / 3;
      const [u, v] = [j, k].map((end) => points[end].map((value, axis) => value - points[i][axis]));
      const weight = 0.5 / Math.tan(Math.acos(dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v))));
      stiffness[j][j] += weight;
      stiffness[k][k] += weight;
      stiffness[j][k] -= weight;
      stiffness[k][j] -= weight;
    }
  }
  return { mass, stiffness };
}

/** κ²C + G. */
export function maternOperator(mesh, kappa) {
  const { mass, stiffness } = finiteElements(mesh);
  return stiffness.map((row, i) => row.with(i, row[i] + kappa ** 2 * mass[i]));
}

/** The covariances of the autoregression, summed from its response to one shock. */
export function impulseCovariances(a, b, count) {
  const response = [1];
  for (let t = 1; t < 6000; t++) response.push(a * response[t - 1] + b * (response[t - 12] ?? 0));
  return Array.from({ length: count }, (_, lag) => dot(response.slice(lag), response));
}

/** The covariance of the space-time field, with the node running fastest. */
export function fieldCovariance(mesh, months, { tau, kappa, a = 0, b = 0 }) {
  const { mass } = finiteElements(mesh);
  const { inverse } = invert(maternOperator(mesh, kappa));
  const weighed = inverse.map((row, i) => row.map((value) => (value * mass[i]) / tau ** 2));
  const lags = impulseCovariances(a, b, months);
  const temporal = table(months, months, (s, t) => lags[Math.abs(s - t)]);
  return kronecker(temporal, times(inverse, weighed));
}
