// Two small made-up problems.

/** A ring of five nodes: 3 on the diagonal and -1 between neighbours. The lower triangle is enough. */
export const ring = {
  rowStart: [0, 1, 3, 5, 7, 10],
  columnIndex: [0, 0, 1, 1, 2, 2, 3, 0, 3, 4],
  values: [3, -1, 3, -1, 3, -1, 3, -1, -1, 3],
  b: [-4, 2, 3, 4, 10],
};

const NODES = 6;
const MONTHS = 14;
/** A station above each of these nodes reports every month. */
const STATIONS = [0, 1, 5];
const observations = STATIONS.flatMap((station) => Array.from({ length: MONTHS }, (_, month) => ({ station, month })));

/** A station feels every earlier flux a little, and a recent one beneath it more. */
function response({ station, month }, weight) {
  const lag = month - Math.floor(weight / NODES);
  if (lag < 0) return 0;
  return 0.1 + (weight % NODES === station ? 1 / (1 + lag) : 0);
}

/** Fluxes on an octahedron, seen by three stations for 14 months. */
export const inversion = {
  mesh: {
    lat: [90, 0, 0, 0, 0, -90],
    lon: [0, 0, 90, 180, 270, 0],
    triangles: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1, 5, 2, 1, 5, 3, 2, 5, 4, 3, 5, 1, 4],
  },
  months: MONTHS,
  parameters: { tau: 0.5, kappa: 1.5, a: 0.3, b: 0.5 },
  sensitivity: observations.flatMap((seen) => Array.from({ length: MONTHS * NODES }, (_, i) => response(seen, i))),
  /** Observed less what the prior fluxes give. */
  residual: observations.map(({ station, month }) => 0.2 * month + (Math.abs(month - 6) - 3) / (2 + station)),
  variance: observations.map(() => 0.25),
};
