import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { LAYERS } from "../../host/transport/atmosphere.ts";
import { adjointMonth } from "../../host/transport/solver/adjoint.ts";
import { exchangeOf } from "../../host/transport/solver/exchange.ts";
import { factorStep } from "../../host/transport/solver/factor.ts";
import { forwardMonth } from "../../host/transport/solver/forward.ts";
import { assertClose } from "../support/close.js";
import { range } from "../support/grid-files.js";
import { core } from "../support/setup.js";
import { atmosphereOf, madeUpWinds } from "../support/transport.js";

const winds = madeUpWinds(range(12));
const noise = (length, seed) => Float64Array.from({ length }, (_, i) => Math.abs(Math.sin(seed + i * i)));
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Checks `holds` on grids of many shapes, in any month, with both kinds of wind. */
function forAnyModel(holds) {
  const shape = [fc.integer({ min: 4, max: 21 }), fc.integer({ min: 4, max: 15 })];
  const property = fc.property(...shape, fc.nat(11), fc.boolean(), (columns, rows, month, real) => {
    const atmosphere = atmosphereOf(columns, rows);
    holds({ atmosphere, exchange: exchangeOf(atmosphere, real ? winds : undefined, month) });
  });
  fc.assert(property, { seed: 7, numRuns: 10 });
}

test("the tracer's mass changes by what is emitted, and no concentration turns negative", () => {
  forAnyModel((model) => {
    const { boxes, cells, mass } = model.atmosphere;
    const tracer = { state: noise(boxes, 1).map((value) => (value > 0.99 ? 1 : 0)), emission: new Float64Array(cells) };
    tracer.emission[cells - 1] = 0.01;
    const expected = dot(tracer.state, mass) + 0.01;
    forwardMonth(core, model, [tracer]);
    assertClose(dot(tracer.state, mass) / expected, 1, 1e-13);
    assert.ok(tracer.state.every((value) => value >= 0));
  });
});

test("a uniform tracer stays uniform", () => {
  forAnyModel((model) => {
    const { boxes, cells } = model.atmosphere;
    const tracer = { state: new Float64Array(boxes).fill(1), emission: new Float64Array(cells) };
    forwardMonth(core, model, [tracer]);
    assertClose(tracer.state, new Float64Array(boxes).fill(1), 1e-11);
  });
});

test("the adjoint identity holds for the state and for the emissions", () => {
  forAnyModel((model) => {
    const { boxes, cells, mass } = model.atmosphere;
    const weigh = (state) => state.map((value, box) => value * mass[box]);
    const [start, emission] = [
      noise(boxes, 2).map((value) => value ** 8),
      noise(cells, 3).map((value) => value / cells),
    ];
    const tracers = [
      { state: start.slice(), emission: new Float64Array(cells) },
      { state: new Float64Array(boxes), emission },
    ];
    forwardMonth(core, model, tracers);
    const end = Float32Array.from(noise(boxes, 4), (value, box) => value * (1 + (box % cells) / cells + box / boxes));
    const step = factorStep(model.atmosphere, model.exchange, "adjoint");
    const [{ state, response }] = adjointMonth.run({ core }, { step, tracers: [end] });
    assertClose(dot(weigh(start), state) / dot(weigh(tracers[0].state), end), 1, 3e-6, "state");
    assertClose(dot(emission, response) / dot(weigh(tracers[1].state), end), 1, 3e-6, "emissions");
  });
});

/** Solves one sweep's balance of tracer by plain Gauss-Seidel iteration over its transfers. */
function iterateSweep({ before, after, onward, back, lifted }, state, nextOf, lowestOf) {
  const inflows = Array.from(state, () => []);
  const diagonal = after.slice();
  const transfer = (from, to, air) => {
    if (air === 0) return;
    inflows[to].push([from, air]);
    diagonal[from] += air;
  };
  for (const box of state.keys()) {
    transfer(box, nextOf(box), onward[box]);
    transfer(nextOf(box), box, back[box]);
    transfer(lowestOf(box), box, lifted?.[box] ?? 0);
  }
  const solution = state.slice();
  for (let pass = 0; pass < 3000; pass++) {
    for (let box = 0; box < state.length; box++) {
      let gained = before[box] * state[box];
      for (const inflow of inflows[box]) gained += inflow[1] * solution[inflow[0]];
      solution[box] = gained / diagonal[box];
    }
  }
  return solution;
}

test("a time step solves its three implicit systems", () => {
  const atmosphere = atmosphereOf(7, 5);
  const { boxes, cells } = atmosphere;
  const exchange = { ...exchangeOf(atmosphere, winds, 6), steps: 1 };
  const neighbours = [(box) => box - (box % 7) + ((box + 1) % 7), (box) => box + 7, (box) => box + cells];
  const lowestOf = (box) => (LAYERS - 1) * cells + (box % cells);
  const tracer = { state: noise(boxes, 5), emission: new Float64Array(cells) };
  const expected = exchange.sweeps.reduce(
    (state, sweep, i) => iterateSweep(sweep, state, neighbours[i], lowestOf),
    tracer.state,
  );
  forwardMonth(core, { atmosphere, exchange }, [tracer]);
  assertClose(tracer.state, expected, 1e-11);
});

test.run();
