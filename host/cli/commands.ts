import type { Command } from "./command.ts";
import { checkCommand } from "./commands/check.ts";
import { compareCommand } from "./commands/compare.ts";
import { demoCommand } from "./commands/demo.ts";
import { ensembleCommand } from "./commands/ensemble.ts";
import { exampleCommand } from "./commands/example.ts";
import { initCommand } from "./commands/init.ts";
import { invertCommand } from "./commands/invert.ts";
import { observationsCommand } from "./commands/observations.ts";
import { regionsCommand } from "./commands/regions.ts";
import { serveCommand } from "./commands/serve.ts";
import { simulateCommand } from "./commands/simulate.ts";
import { transportCommand } from "./commands/transport.ts";

/** Every command, in the order that the help lists them. */
export const COMMANDS: Command[] = [
  demoCommand,
  exampleCommand,
  initCommand,
  checkCommand,
  invertCommand,
  compareCommand,
  ensembleCommand,
  simulateCommand,
  regionsCommand,
  transportCommand,
  observationsCommand,
  serveCommand,
];
