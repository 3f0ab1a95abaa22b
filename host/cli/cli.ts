#!/usr/bin/env node
// The `fluxfield` command, built as dist/cli.js.
import { restartIfNeeded } from "./process/restart.ts";
import { supervise } from "./process/supervise.ts";

if (!restartIfNeeded()) supervise(new URL("command.js", import.meta.url));
