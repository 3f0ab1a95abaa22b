import { createReadStream, readdirSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname, join } from "node:path";
import { pipeline } from "node:stream";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const LOOPBACK_NAME = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** Every ordinary file under `folder`, as pairs of a URL path and a path on disk. */
function routesOf(folder: string, prefix = "/"): [string, string][] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, string][] => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return routesOf(path, `${prefix}${entry.name}/`);
    return entry.isFile() ? [[prefix + entry.name, path]] : [];
  });
}

/**
 * Serves the files that are in `folder` now, on 127.0.0.1. A request only ever picks from that list: no part of it
 * becomes a path. Port 0 takes any free port.
 */
export function serveFolder(folder: string, port: number): Promise<Server> {
  const routes = new Map(routesOf(folder));
  const server = createServer((request, response) => {
    const refuse = (status: number, text: string, headers = {}): void => {
      response.writeHead(status, { "Content-Type": TYPES[".txt"], ...headers }).end(`${text}\n`);
    };
    if (!LOOPBACK_NAME.test(request.headers.host ?? "")) return refuse(403, "Open this app as 127.0.0.1 or localhost");
    if (request.method !== "GET" && request.method !== "HEAD") return refuse(405, "Read only", { Allow: "GET, HEAD" });
    const route = (request.url ?? "").split("?")[0];
    const path = routes.get(route === "/" ? "/index.html" : route);
    if (!path) return refuse(404, "Not found");
    const type = TYPES[extname(path)] ?? "application/octet-stream";
    response.writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" });
    pipeline(createReadStream(path), response, () => undefined);
  });
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => resolve(server));
  });
}
