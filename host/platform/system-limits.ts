// What Linux allows this process, which may be far less than the machine has.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import process from "node:process";
import { isGranted } from "./permissions.ts";

/** A file's text, or "" where it is absent or not ours to read. */
function systemFile(path: string): string {
  try {
    return isGranted({ name: "read", path }) ? readFileSync(path, "utf8") : "";
  } catch {
    return "";
  }
}

const asLimit = (text = ""): number => (/^\d+$/.test(text.trim()) && Number(text)) || Number.POSITIVE_INFINITY;

/** The least memory limit, in bytes, of the process's control group and those above it. Slurm sets it on a parent. */
export function cgroupMemory(read: (path: string) => string = systemFile): number {
  const groups = read("/proc/self/cgroup");
  let least = Number.POSITIVE_INFINITY;
  for (const mount of read("/proc/self/mountinfo").split("\n")) {
    const isUnified = / - cgroup2 /.test(mount);
    if (!isUnified && !/ - cgroup \S+ \S*\bmemory\b/.test(mount)) continue;
    const own = (isUnified ? /^0::(.*)/m : /^\d+:[^:]*\bmemory\b[^:]*:(.*)/m).exec(groups)?.[1];
    if (own === undefined) continue;
    // In a container only a branch of the tree is mounted, and `root` is where it starts.
    const [, , , root, folder] = mount.split(" ");
    const below = posix.relative(root, own).split("/");
    for (let depth = below[0] === ".." ? 0 : below.length; depth >= 0; depth--) {
      const file = posix.join(folder, ...below.slice(0, depth), isUnified ? "memory.max" : "memory.limit_in_bytes");
      least = Math.min(least, asLimit(read(file)));
    }
  }
  return least;
}

/** The bytes of address space that `ulimit -v` allows. */
export function addressSpace(): number {
  return asLimit(/^Max address space +(\d+)/m.exec(systemFile("/proc/self/limits"))?.[1]);
}

/** Whether the kernel gives huge pages only to programs that ask for them. */
export const hugePagesOnRequest = (): boolean =>
  systemFile("/sys/kernel/mm/transparent_hugepage/enabled").includes("[madvise]");

/** The bytes that a run may use on a machine with `total`. */
export function usableMemory(total: number): number {
  const isKnown = isGranted({ name: "sys", kind: "systemMemoryInfo" });
  return Math.min(total, (isKnown && process.constrainedMemory?.()) || total, cgroupMemory(), addressSpace());
}
