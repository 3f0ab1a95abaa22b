import * as assert from "uvu/assert";

/** Asserts that `work` fails with an error of class `type` whose message matches `pattern`, and returns the error. */
export async function assertRejects(work, type, pattern) {
  try {
    await work();
  } catch (error) {
    assert.ok(error instanceof type, `expected ${type.name}, got ${error?.stack}`);
    assert.match(error.message, pattern);
    return error;
  }
  assert.unreachable(`expected ${type.name} matching ${pattern}`);
}
