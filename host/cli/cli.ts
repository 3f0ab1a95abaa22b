#!/usr/bin/env node
// The `fluxfield` command, built as dist/cli.js.
import process from "node:process";
import { denoPlatform } from "../platform/deno.ts";
import { nodePlatform } from "../platform/node.ts";
import { IS_DENO } from "../platform/permissions.ts";
import { usePlatform } from "../platform/platform.ts";
import { COMMANDS } from "./commands.ts";
import { main } from "./main.ts";

usePlatform((IS_DENO ? denoPlatform : nodePlatform)(new URL(".", import.meta.url)));
process.exitCode = await main(COMMANDS, process.argv.slice(2));
