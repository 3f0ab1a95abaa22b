// A file server on loopback that fails as it is told to.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";

/** Waits that keep a test of retries short. */
export const HASTY = { silence: 20_000, waits: [1, 1, 1] };

/**
 * One answer, with ranges as Apache gives them. A fault may have a `status`, `headers` or another `body`; `cut` or
 * `stall` after so many bytes; or say that the server knows `noRanges`, or that it ignores If-Range (`anyVersion`).
 */
function answer(request, response, file, fault) {
  const { body = file, headers = {}, status = body ? undefined : 404 } = fault;
  if (status) return response.writeHead(status, headers).end("No");
  const ETag = `"${createHash("sha1").update(body).digest("hex")}"`;
  const isSame = fault.anyVersion || request.headers["if-range"] === (headers["Last-Modified"] ?? ETag);
  const first = isSame && !fault.noRanges ? Number(/\d+/.exec(request.headers.range ?? "0")[0]) : 0;
  const rest = body.subarray(first);
  const part = first > 0 && { "Content-Range": `bytes ${first}-${body.length - 1}/${body.length}` };
  response.writeHead(part ? 206 : 200, { ETag, "Content-Length": rest.length, ...part, ...headers });
  const sent = fault.cut ?? fault.stall;
  if (sent === undefined || sent >= rest.length) return response.end(rest);
  response.flushHeaders();
  response.write(rest.subarray(0, sent));
  // A client may drop what it has not yet read when the cut comes.
  if ("cut" in fault) setTimeout(() => response.destroy(), 30);
}

/**
 * Runs `work` with a mirror of `files`, to which every request is redirected. Each GET of a name takes the next of its
 * `faults`, and is noted in `gets`. `heads: false` refuses HEAD.
 */
export async function withMirror(files, { faults = {}, heads = true }, work) {
  const gets = [];
  const server = createServer((request, response) => {
    const [, folder, name] = request.url.split("/");
    if (folder === "mirror") return response.writeHead(302, { Location: `/store/${name}` }).end();
    if (request.method === "HEAD") return answer(request, response, files[name], heads ? {} : { status: 405 });
    gets.push({ name, range: request.headers.range });
    answer(request, response, files[name], faults[name]?.shift() ?? {});
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    return await work({ url: `http://127.0.0.1:${server.address().port}/mirror/`, gets });
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
