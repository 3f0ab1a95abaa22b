// Makes winds conserve mass. The smallest change that leaves every column's air constant is the gradient of a
// potential χ, with ∇²χ the columns' net outflow. A Hartley transform along each latitude circle splits that equation
// into one tridiagonal system for each wavenumber.
import { cos, RADIANS, sin } from "../../core/math.ts";
import { type Atmosphere, LAYER_EDGES, LAYER_MASSES, LAYERS } from "../atmosphere.ts";
import { type AirFluxes, outflows } from "./fluxes.ts";

/** The orthonormal Hartley transform of each row, which is its own inverse. */
function hartley(values: Float64Array, columns: number): Float64Array {
  const kernel = Float64Array.from({ length: columns }, (_, k) => {
    const angle = (2 * Math.PI * k) / columns;
    return (cos(angle) + sin(angle)) / Math.sqrt(columns);
  });
  return values.map((_, cell) => {
    const wave = cell % columns;
    let sum = 0;
    for (let column = 0; column < columns; column++)
      sum += kernel[(wave * column) % columns] * values[cell - wave + column];
    return sum;
  });
}

/** Solves Σ conductance (χ_neighbour - χ) = outflow, given each row's conductance to the east and north. */
function solvePotential(outflow: Float64Array, east: Float64Array, north: Float64Array): Float64Array {
  const rows = east.length;
  const columns = outflow.length / rows;
  const spectrum = hartley(outflow, columns);
  const upper = new Float64Array(rows);
  for (let wave = 0; wave < columns; wave++) {
    const zonal = 2 - 2 * cos((2 * Math.PI * wave) / columns);
    for (let row = 0; row < rows; row++) {
      const at = row * columns + wave;
      const south = row > 0 ? north[row - 1] : 0;
      // The zonal mean is free up to a constant: tie its first row to zero.
      const tie = wave === 0 && row === 0 ? 1 : 0;
      const pivot = east[row] * zonal + north[row] + tie + (row > 0 ? south * (1 - upper[row - 1]) : 0);
      upper[row] = north[row] / pivot;
      spectrum[at] = ((row > 0 ? south * spectrum[at - columns] : 0) - spectrum[at]) / pivot;
    }
    for (let row = rows - 2; row >= 0; row--)
      spectrum[row * columns + wave] += upper[row] * spectrum[(row + 1) * columns + wave];
  }
  return hartley(spectrum, columns);
}

/** Corrects `fluxes` in place, by the same wind in every layer from `firstLayer` down. */
export function balanceColumns(atmosphere: Atmosphere, fluxes: AirFluxes, firstLayer: number): void {
  const { columns, rows, cells, boxes, lat, width, height, grid } = atmosphere;
  const { zonal, meridional } = outflows(atmosphere, fluxes);
  const outflow = new Float64Array(cells);
  for (let box = 0; box < boxes; box++) outflow[box % cells] += zonal[box] + meridional[box];
  const east = lat.map((own) => height / (width * cos(own * RADIANS)));
  const north = lat.map((_, row) => (row < rows - 1 ? (width * cos(grid.latEdges[row + 1] * RADIANS)) / height : 0));
  const potential = solvePotential(outflow, east, north);
  for (let layer = firstLayer; layer < LAYERS; layer++) {
    const share = LAYER_MASSES[layer] / (1 - LAYER_EDGES[firstLayer]);
    for (let cell = 0; cell < cells; cell++) {
      const row = Math.floor(cell / columns);
      const box = layer * cells + cell;
      fluxes.east[box] -= share * east[row] * (potential[row * columns + ((cell + 1) % columns)] - potential[cell]);
      if (row < rows - 1) fluxes.north[box] -= share * north[row] * (potential[cell + columns] - potential[cell]);
    }
  }
}
