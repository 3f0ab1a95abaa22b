import process from "node:process";
import { cacheFolder, diskStore } from "../platform/disk-store.ts";
import { InputGuard } from "../platform/input-guard.ts";
import { nodeFiles } from "../platform/node-files.ts";
import { openOutputFile, openOutputFolder } from "../platform/output-folder.ts";
import type { Context, Values } from "./command.ts";
import type { RUN_OPTIONS } from "./options.ts";
import { printable, type Terminal } from "./terminal.ts";

/** Connects a command to the disk, the cache and the terminal. */
export function createContext(options: Partial<Values<typeof RUN_OPTIONS>>, terminal: Terminal): Context {
  const guard = new InputGuard();
  const warned = new Set<string>();
  const warn = (text: string): void => {
    if (!warned.has(text)) terminal.line(`Warning: ${text}`);
    warned.add(text);
  };
  const cache = options["no-cache"] === false ? cacheFolder() : undefined;
  return {
    files: guard.watch(nodeFiles),
    run: {
      threads: options.threads,
      onProgress: options.quiet ? undefined : (progress) => terminal.progress(progress),
      store: cache ? diskStore(cache, { onWarning: warn }) : undefined,
    },
    print(text) {
      terminal.clear();
      const line = text.endsWith("\n") ? text : `${text}\n`;
      process.stdout.write(process.stdout.isTTY ? printable(line.replaceAll("\r\n", "\n")) : line);
    },
    warn,
    outputFolder: (path, names) => openOutputFolder(path, names, guard),
    outputFile: (path) => openOutputFile(path, guard),
  };
}
