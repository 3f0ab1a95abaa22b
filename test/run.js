// Runs every *.test.js under test/, or those whose path contains one of the arguments.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { run } from "uvu/run";

const root = fileURLToPath(new URL(".", import.meta.url));
const filters = process.argv.slice(2);
const names = readdirSync(root, { recursive: true })
  .filter((name) => name.endsWith(".test.js"))
  .filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)));
if (names.length === 0) throw new Error(`No test file matches "${filters.join(" ")}"`);
await run(names.sort().map((name) => ({ name, file: root + name })));
