import { spawn } from "node:child_process";
import process from "node:process";
import { CHECK_BOUNDS, describeAddressSpace, leanFlags } from "../../platform/address-space.ts";
import { IS_DENO } from "../../platform/permissions.ts";
import { addressSpace, hugePagesOnRequest } from "../../platform/system-limits.ts";
import { dieOf, onStopSignal } from "./signals.ts";

/** Bytes of address space below which an ordinary project may not fit, and V8 then aborts. */
const LEAST_SPACE = 7e9;
/** The same, for a Node that cannot do without the guard around each WebAssembly memory. */
const LEAST_GUARDED_SPACE = 400e9;

/** The commands that fill gigabytes of fresh memory, and the setting by which glibc asks for huge pages for it. */
const HUNGRY = ["invert", "compare", "ensemble", "regions", "simulate", "transport"];
const HUGE_PAGES = "glibc.malloc.hugetlb=1";
const RESTARTED = "FLUXFIELD_RESTARTED";

function restart(flags: string[], env: Record<string, string>): true {
  const child = spawn(process.execPath, [...process.execArgv, ...flags, ...process.argv.slice(1)], {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
    env: { ...env, ...process.env, [RESTARTED]: "1" },
  });
  onStopSignal((signal) => child.kill(signal));
  child.on("exit", (code, signal) => (signal ? dieOf(signal) : process.exit(code)));
  return true;
}

/** Under `ulimit -v`, hands the command to a Node that fits the limit, or refuses it. */
function restartWithin(limit: number): boolean {
  const flags = leanFlags(limit);
  if (flags.every((flag) => process.execArgv.includes(flag))) return false;
  const canRestart = process.allowedNodeEnvironmentFlags.has(CHECK_BOUNDS);
  if (!canRestart && limit >= LEAST_GUARDED_SPACE) return false;
  // The C library otherwise reserves 64 MB for each thread.
  if (canRestart && limit >= LEAST_SPACE) return restart(flags, { MALLOC_ARENA_MAX: "2" });
  const mend = canRestart ? "Raise it to 8 GB or more" : "Lift it, or use Node 20.15, 22.2 or later";
  process.stderr.write(`Error: ${describeAddressSpace()}, which is too little. ${mend}\n`);
  process.exitCode = 2;
  return true;
}

/**
 * Hands the command to a second Node where it needs what can be set only at a process's start. False where it is to run
 * here. In a virtual machine, touching 3 GB in small pages takes longer than reading a file of that size.
 */
export function restartIfNeeded(): boolean {
  if (IS_DENO) return false;
  if (process.env[RESTARTED] && process.channel) {
    // The first process can pass on any signal but SIGKILL.
    process.once("disconnect", () => process.kill(process.pid, "SIGTERM")).channel?.unref();
    return false;
  }
  const limit = addressSpace();
  if (Number.isFinite(limit)) return restartWithin(limit);
  const gains = HUNGRY.includes(process.argv[2]) && process.env.GLIBC_TUNABLES === undefined && hugePagesOnRequest();
  return gains && restart([], { GLIBC_TUNABLES: HUGE_PAGES });
}
