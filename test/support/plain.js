// Textbook linear algebra on arrays of rows: the independent answer that the core is tested against.

/** A seeded generator of uniform numbers in [0, 1). */
export function uniform(seed) {
  let state = (Math.imul(seed, 2654435761) ^ 0x9e3779b9) >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (Math.imul(state ^ (state >>> 15), 2246822519) >>> 0) / 2 ** 32;
  };
}

export const table = (rows, columns, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));

export function dot(x, y) {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export const transpose = (a) => table(a[0].length, a.length, (i, j) => a[j][i]);
export const apply = (a, x) => a.map((row) => dot(row, x));
export const plus = (a, b, factor = 1) => a.map((row, i) => row.map((value, j) => value + factor * b[i][j]));

export function times(a, b) {
  const columns = transpose(b);
  return a.map((row) => apply(columns, row));
}

/** Gauss-Jordan elimination of a positive definite matrix. */
export function invertPlainly(a) {
  const n = a.length;
  const work = table(n, 2 * n, (i, j) => (j < n ? a[i][j] : Number(j - n === i)));
  let logDeterminant = 0;
  for (let k = 0; k < n; k++) {
    const pivot = work[k][k];
    logDeterminant += Math.log(pivot);
    work[k] = work[k].map((value) => value / pivot);
    for (let i = 0; i < n; i++) {
      const factor = work[i][k];
      if (i !== k) for (let j = k; j < 2 * n; j++) work[i][j] -= factor * work[k][j];
    }
  }
  return { inverse: work.map((row) => row.slice(n)), logDeterminant };
}
