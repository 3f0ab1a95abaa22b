import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { band, bareInstance, CODES } from "../support/abi.js";
import { assertSucceeded, runProgram } from "../support/cli.js";
import { octahedralMesh } from "../support/meshes.js";

const PAGES = 65_536;

/** The calls that allocate, each with what shows its result. */
function allocatingCalls({ ff, matrixArguments, fieldArguments, filled, ints, read }) {
  const matrix = matrixArguments(band(60));
  const mesh = fieldArguments(octahedralMesh(2), 2);
  const [source, field] = [ff.ff_matrix_create(...matrix), ff.ff_field_create(...mesh)];
  ff.ff_field_factor(field, 1, 2, 0.5, 0);
  const [x, y, ones] = [filled(132), filled(132), filled(132 * 40, 1)];
  const fields = ints([field]);
  const product = (handle) => ff.ff_matrix_multiply(handle, y, ones, 60, 1) || read(y, 60);
  const determinant = (handle) =>
    ff.ff_cholesky_factor(handle, matrix[5], matrix[2]) || ff.ff_cholesky_log_determinant(handle, y) || read(y, 1);
  const draw = (handle) =>
    ff.ff_field_factor(handle, 1, 2, 0, 0) || ff.ff_field_sample(handle, y, 132, 1, 0) || read(y, 132);
  return [
    [() => ff.ff_matrix_create(...matrix), product],
    [() => ff.ff_cholesky_analyse(source), determinant],
    [() => ff.ff_field_create(...mesh), draw],
    [() => ff.ff_invert(fields, 1, 40, 132, ones, ones, ones, x, y), () => read(x, 132)],
  ];
}

test("at the top of a full memory, each call fails cleanly at every shortage and then gives the usual result", () => {
  const expected = allocatingCalls(bareInstance()).map(([attempt, show]) => show(attempt()));
  const instance = bareInstance();
  const { ff } = instance;
  // Pages that are never touched cost nothing, and push every later address past 2^31.
  ff.ff_alloc(60_000);
  ff.memory.grow(PAGES - 8 - ff.memory.buffer.byteLength / PAGES);
  const calls = allocatingCalls(instance);
  const exhaust = () => {
    const blocks = [];
    for (let block = ff.ff_alloc(100); block !== 0; block = ff.ff_alloc(100)) blocks.push(block);
    return blocks;
  };
  // The first round also grows the list of blocks to its full size.
  exhaust().forEach(ff.ff_free);
  let room;
  for (const [i, [attempt, show]] of calls.entries()) {
    const ballast = exhaust();
    room ??= ballast.length;
    assert.ok(ballast.at(-1) < 0, "the addresses are in the upper half");
    let failures = 0;
    let result = attempt();
    for (; result === CODES.OUT_OF_MEMORY && ballast.length > 0; failures++) {
      ff.ff_free(ballast.pop());
      result = attempt();
    }
    assert.ok(failures > 10, `call ${i} failed ${failures} times`);
    assert.equal(show(result), expected[i]);
    ff.ff_release(result);
    for (const block of ballast) ff.ff_free(block);
  }
  assert.is(exhaust().length, room, "the failures leak nothing");
});

test("an engine that refuses to grow the memory gives an error code", () => {
  const script = `
    import { bareInstance } from "${new URL("../support/abi.js", import.meta.url)}";
    const { ff, ints } = bareInstance();
    const rows = 500000;
    const empty = ff.ff_matrix_create(rows, rows, 0, ff.ff_alloc(4 * rows + 4), ints([]), ints([]));
    console.log(ff.ff_alloc(1e8), empty, ff.ff_cholesky_analyse(empty), ff.ff_alloc(1e6) > 0);`;
  const flags = ["--wasm-max-mem-pages=512", "--input-type=module", "--eval", script];
  assert.is(assertSucceeded(runProgram(process.execPath, flags)).stdout.trim(), `0 1 ${CODES.OUT_OF_MEMORY} true`);
});

test("blocks start zeroed, are aligned, never overlap, and are reused once freed", () => {
  const { ff } = bareInstance();
  const start = ff.memory.buffer.byteLength;
  const keepsApart = (steps) => {
    const live = [];
    const bytesOf = ({ address, bytes }) => new Uint8Array(ff.memory.buffer, address, bytes);
    const free = (block) => {
      assert.ok(bytesOf(block).every((byte) => byte === block.mark));
      assert.is(ff.ff_free(block.address), 0);
    };
    for (const [bytes, victim] of steps) {
      const block = { address: ff.ff_alloc(bytes), bytes, mark: 1 + (victim % 255) };
      assert.ok(block.address % 16 === 0 && bytesOf(block).every((byte) => byte === 0));
      bytesOf(block).fill(block.mark);
      live.push(block);
      if (victim % 3 === 0) live.splice(victim % live.length, 1).forEach(free);
    }
    live.forEach(free);
  };
  const steps = fc.array(fc.tuple(fc.nat(4000), fc.nat()), { minLength: 100, maxLength: 150 });
  fc.assert(fc.property(steps, keepsApart), { seed: 2, numRuns: 40 });
  assert.ok(ff.memory.buffer.byteLength - start <= 150 * 4100 + 2 * PAGES);
  assert.equal([-1, 2 ** 31 - 1].map(ff.ff_alloc), [0, 0]);
});

test.run();
