// The sparse Cholesky against CHOLMOD, on κ²C + G of two meshes: order, factor, and solve for 64 right-hand sides.
// Both run on one core, and each step counts with its least CPU time. Needs a C compiler and libsuitesparse-dev.
// Alone, after `npm run build`: node bench/sparse.js
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { globalGrid, meshFromGrid, ready, SpaceTimeField } from "../dist/node.js";

const WIDTH = 64;
const KAPPA = 20;
/** Grids whose meshes have about 3,500 and 100,000 nodes. */
const CASES = [
  { columns: 82, rows: 52, repeats: 60 },
  { columns: 450, rows: 270, repeats: 5 },
];
const STEPS = ["analyse", "factor", "solve"];

const total = (times, steps = STEPS) => steps.reduce((sum, step) => sum + times[step], 0);

async function operatorOf({ columns, rows }) {
  const grid = globalGrid(columns, rows);
  const mesh = meshFromGrid(grid, { grid, land: new Float64Array(columns * rows) }, "field");
  const field = await SpaceTimeField.create({ mesh, parameters: { tau: 1, kappa: KAPPA } });
  const { mass, stiffness } = field.finiteElements();
  field.dispose();
  for (const [node, area] of mass.entries()) {
    stiffness.values[stiffness.columnIndex.indexOf(node, stiffness.rowStart[node])] += KAPPA ** 2 * area;
  }
  return stiffness;
}

function rightHandSides(size, byColumn) {
  const values = new Float64Array(size * WIDTH);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < WIDTH; j++) values[byColumn ? j * size + i : i * WIDTH + j] = Math.sin(i + 0.37 * i * j);
  }
  return values;
}

/** Through the public ABI, so the time includes its checks of every argument. */
async function timeCore({ rows, rowStart, columnIndex, values }, repeats) {
  const binary = readFileSync(new URL("../dist/fluxfield.wasm", import.meta.url));
  const ff = (await WebAssembly.instantiate(binary, { env: { abort: process.abort } })).instance.exports;
  const put = (array, address = ff.ff_alloc(array.byteLength)) => {
    new array.constructor(ff.memory.buffer, address, array.length).set(array);
    return address;
  };
  const times = {};
  const timed = (step, work) => {
    const start = process.cpuUsage();
    const result = work();
    const { user, system } = process.cpuUsage(start);
    if (result < 0) throw new Error(`The step "${step}" failed with code ${result}`);
    times[step] = Math.min(times[step] ?? Number.POSITIVE_INFINITY, (user + system) / 1e6);
    return result;
  };
  const b = rightHandSides(rows, false);
  const [x, entries] = [put(b), put(values)];
  const matrix = ff.ff_matrix_create(rows, rows, values.length, put(rowStart), put(columnIndex), entries);
  for (let repeat = 0; repeat < repeats; repeat++) {
    put(b, x);
    const factor = timed("analyse", () => ff.ff_cholesky_analyse(matrix));
    timed("factor", () => ff.ff_cholesky_factor(factor, entries, values.length));
    timed("solve", () => ff.ff_cholesky_solve(factor, x, rows, WIDTH));
    times.entries = ff.ff_cholesky_entries(factor);
    ff.ff_release(factor);
  }
  const squares = new Float64Array(ff.memory.buffer, x, b.length).reduce((sum, value) => sum + value * value, 0);
  return { ...times, squares };
}

/** The faster of CHOLMOD's two methods. */
function timeCholmod(program, { rows, rowStart, columnIndex, values }, repeats) {
  const arrays = [Int32Array.of(rows, values.length, WIDTH), rowStart, columnIndex, values, rightHandSides(rows, true)];
  const input = Buffer.concat(arrays.map((array) => new Uint8Array(array.buffer)));
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", OMP_THREAD_LIMIT: "1" };
  const run = (method) => ({ method, ...JSON.parse(execFileSync(program, [`${repeats}`, method], { input, env })) });
  return ["supernodal", "simplicial"].map(run).sort((a, b) => total(a) - total(b))[0];
}

/** For each mesh, its nodes and both libraries' seconds for each step and entries of L. */
async function measure() {
  await ready();
  const folder = mkdtempSync(join(tmpdir(), "fluxfield-bench-"));
  try {
    const program = join(folder, "sparse-cholmod");
    const source = fileURLToPath(new URL("sparse-cholmod.c", import.meta.url));
    execFileSync("cc", ["-O2", "-I/usr/include/suitesparse", source, "-o", program, "-lcholmod", "-lm"]);
    const results = [];
    for (const size of CASES) {
      const matrix = await operatorOf(size);
      const core = await timeCore(matrix, size.repeats);
      const cholmod = timeCholmod(program, matrix, size.repeats);
      if (!(Math.abs(core.squares / cholmod.squares - 1) < 1e-9)) throw new Error("The two solutions differ");
      results.push({ nodes: matrix.rows.toLocaleString("en"), core, cholmod });
    }
    return results;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function rowsOf({ nodes, core, cholmod }) {
  const row = (name, unit, target, figure) => {
    const [measured, peer] = [figure(core), figure(cholmod)];
    return { name: `${name}, ${nodes} nodes`, measured, peer, ratio: measured / peer, target, unit };
  };
  return [
    row("Sparse ordering, factorisation and 64 solves", "s", 2, total),
    row("Entries of the sparse factor", "", 1.1, (result) => result.entries),
  ];
}

/** The rows of the benchmark's table: our figure, CHOLMOD's, their ratio and the most that it may be. */
export async function sparseRows() {
  return (await measure()).flatMap(rowsOf);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const results = await measure();
  const milliseconds = (times) => Object.fromEntries(STEPS.map((step) => [step, +(1000 * times[step]).toPrecision(3)]));
  for (const { nodes, core, cholmod } of results) {
    console.log(`${nodes} nodes, in milliseconds`);
    console.table({ fluxfield: milliseconds(core), [`CHOLMOD, ${cholmod.method}`]: milliseconds(cholmod) });
  }
  console.table(results.flatMap(rowsOf), ["name", "measured", "peer", "ratio", "target"]);
}
