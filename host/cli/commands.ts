import type { Command } from "./command.ts";
import { checkCommand } from "./commands/check.ts";
import { demoCommand } from "./commands/demo.ts";
import { initCommand } from "./commands/init.ts";
import { invertCommand } from "./commands/invert.ts";
import { observationsCommand } from "./commands/observations.ts";
import { serveCommand } from "./commands/serve.ts";
import { transportCommand } from "./commands/transport.ts";

/** Every command, in the order that the help lists them. */
export const COMMANDS: Command[] = [
  demoCommand,
  initCommand,
  checkCommand,
  invertCommand,
  transportCommand,
  observationsCommand,
  serveCommand,
];
