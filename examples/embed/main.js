// Runs in Node or Deno: node examples/embed/main.js [path/to/fluxfield.wasm]
import { readFileSync } from "node:fs";
import { argv } from "node:process";
import { invertSmall, solveSparse } from "./embed.js";
import { inversion, ring } from "./problems.js";

const binary = readFileSync(argv[2] ?? new URL("../../dist/fluxfield.wasm", import.meta.url));
console.log(
  JSON.stringify({ ring: await solveSparse(binary, ring), inversion: await invertSmall(binary, inversion) }, null, 2),
);
