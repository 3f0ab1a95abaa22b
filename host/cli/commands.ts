import type { Command } from "./command.ts";
import { checkCommand } from "./commands/check.ts";
import { initCommand } from "./commands/init.ts";
import { observationsCommand } from "./commands/observations.ts";
import { transportCommand } from "./commands/transport.ts";

/** Every command, in the order that the help lists them. */
export const COMMANDS: Command[] = [initCommand, checkCommand, transportCommand, observationsCommand];
