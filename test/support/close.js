import * as assert from "uvu/assert";

/** Asserts that two numbers, or two arrays element by element, differ by at most `tolerance`. NaN fails. */
export function assertClose(actual, expected, tolerance, what = "value") {
  const [got, wanted] = typeof expected === "number" ? [[actual], [expected]] : [actual, expected];
  assert.is(got.length, wanted.length, `${what}: length`);
  for (let i = 0; i < wanted.length; i++) {
    if (!(Math.abs(got[i] - wanted[i]) <= tolerance)) {
      assert.unreachable(`${what}[${i}] is ${got[i]}, not within ${tolerance} of ${wanted[i]}`);
    }
  }
}
