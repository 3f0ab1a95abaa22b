// Finds the real data, which is other people's and lives outside the repository.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { test } from "uvu";

export const dataFolder = resolve(
  process.env.FLUXFIELD_DATA ?? fileURLToPath(new URL("../../../shared/data", import.meta.url)),
);

/** A test that reads the real data. Without the data it is skipped, except in CI, where it fails. */
export function dataTest(name, body) {
  if (existsSync(dataFolder)) return test(name, body);
  if (process.env.CI) {
    return test(name, () => {
      throw new Error(`The real data is missing: set FLUXFIELD_DATA or provide ${dataFolder}`);
    });
  }
  console.error(`Skipped, as the real data is absent (set FLUXFIELD_DATA): ${name}`);
  test.skip(name, body);
}
