// One file over HTTP, into memory. A cut transfer goes on from its last byte, and a passing fault is tried again.
import { setTimeout as sleep } from "node:timers/promises";
import { FluxfieldError } from "../base/errors.ts";

/** Its message says why, as in "the server answered 404". */
export class DownloadError extends FluxfieldError {
  override name = "DownloadError";
}

/** In milliseconds. */
export interface Patience {
  /** How long a server may send nothing. */
  silence: number;
  /** The wait after each try in a row that brings nothing new. One more such try ends the download. */
  waits: number[];
}

export interface DownloadOptions {
  /** The most bytes to accept. */
  limit: number;
  patience?: Patience;
  onBytes?(count: number): void;
  onRetry?(reason: string, milliseconds: number): void;
}

const PATIENCE: Patience = { silence: 30_000, waits: [1000, 3000, 9000] };
/** Milliseconds. A server that asks for a longer wait is not tried again. */
const LONGEST_WAIT = 120_000;
/** Lengths and ranges count the bytes as they are sent, and `fetch` would unpack those. */
const UNPACKED = { "Accept-Encoding": "identity" };
const NETWORK_REASONS: [RegExp, string][] = [
  [/ECONNREFUSED|connection refused/i, "the connection was refused"],
  [/ENOTFOUND|EAI_AGAIN|dns error/i, "the server's name was not found"],
  [/ECONNRESET|other side closed|connection closed|reading a body|length does not match/i, "the connection was cut"],
];

/** What has come so far. `version` is the server's mark of the file, without which no later part is asked for. */
interface Transfer {
  pieces: Uint8Array[];
  count: number;
  version?: string;
}

/** A failure that may pass, after at least `wait` milliseconds. */
interface Setback {
  reason: string;
  wait?: number;
}

const isPacked = ({ headers }: Response): boolean => (headers.get("Content-Encoding") ?? "identity") !== "identity";

function lengthOf(response: Response): number | undefined {
  const stated = response.headers.get("Content-Length");
  return stated && !isPacked(response) ? Number(stated) : undefined;
}

function versionOf(response: Response): string | undefined {
  if (isPacked(response)) return undefined;
  const tag = response.headers.get("ETag");
  return tag && !tag.startsWith("W/") ? tag : (response.headers.get("Last-Modified") ?? undefined);
}

function refusal({ status, headers }: Response): Setback {
  const reason = `the server answered ${status}`;
  if (status < 500 && ![408, 429].includes(status)) throw new DownloadError(reason);
  const asked = headers.get("Retry-After") ?? "";
  const wait = (/^\d+$/.test(asked) ? 1000 * Number(asked) : Date.parse(asked) - Date.now()) || 0;
  if (wait <= LONGEST_WAIT) return { reason, wait };
  throw new DownloadError(`${reason}, and asks for a wait of ${Math.round(wait / 60_000)} minutes`);
}

function networkFault(error: Error): Setback {
  if (error instanceof DownloadError) throw error;
  // Deno, without --allow-net.
  if (error.name === "NotCapable") throw new DownloadError(error.message);
  const cause = (error.cause ?? error) as Error & { code?: string };
  const words = `${cause.code} ${cause.message} ${error.message}`;
  return { reason: NETWORK_REASONS.find(([pattern]) => pattern.test(words))?.[1] ?? (cause.message || error.message) };
}

/** Adds an answer to `transfer`. Undefined where the file is then whole. */
async function receive(
  response: Response,
  transfer: Transfer,
  onPiece: (count: number) => void,
): Promise<Setback | undefined> {
  const restart = (version?: string): unknown => Object.assign(transfer, { pieces: [], count: 0, version });
  let total = lengthOf(response);
  if (response.status === 200) restart(versionOf(response));
  else if (response.status === 206 || response.status === 416) {
    const [, first, whole] = /^bytes (\d+)-\d+\/(\d+)$/.exec(response.headers.get("Content-Range") ?? "") ?? [];
    if (Number(first) !== transfer.count || versionOf(response) !== transfer.version) {
      restart();
      return { reason: "the server did not send the rest of the same file" };
    }
    total = Number(whole);
  } else return refusal(response);
  for await (const piece of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    transfer.pieces.push(piece);
    transfer.count += piece.length;
    onPiece(transfer.count);
  }
  return transfer.count < (total ?? 0) ? { reason: "the connection was cut" } : undefined;
}

async function attempt(url: string, transfer: Transfer, options: DownloadOptions): Promise<Setback | undefined> {
  const { limit, patience: { silence } = PATIENCE } = options;
  const { count, version } = transfer;
  const rest = count > 0 && version ? { Range: `bytes=${count}-`, "If-Range": version } : undefined;
  const stop = new AbortController();
  let timer = setTimeout(() => stop.abort(), silence);
  try {
    const response = await fetch(url, { headers: { ...UNPACKED, ...rest }, signal: stop.signal });
    return await receive(response, transfer, (received) => {
      if (received > limit) throw new DownloadError(`it is larger than ${limit / 1e6} MB, so it is another file`);
      clearTimeout(timer);
      timer = setTimeout(() => stop.abort(), silence);
      options.onBytes?.(received);
    });
  } catch (error) {
    return stop.signal.aborted ? { reason: `nothing came for ${silence / 1000} s` } : networkFault(error as Error);
  } finally {
    clearTimeout(timer);
    // This drops an answer that was not read to its end.
    stop.abort();
  }
}

/** The file at `url`, after any redirects. Throws a DownloadError. */
export async function download(url: string, options: DownloadOptions): Promise<Uint8Array> {
  const { waits } = options.patience ?? PATIENCE;
  const transfer: Transfer = { pieces: [], count: 0 };
  for (let furthest = 0, idle = 0; ; ) {
    const setback = await attempt(url, transfer, options);
    if (!setback) return new Uint8Array(await new Blob(transfer.pieces as BlobPart[]).arrayBuffer());
    if (transfer.count > furthest) [furthest, idle] = [transfer.count, 0];
    if (idle === waits.length) throw new DownloadError(setback.reason);
    const wait = Math.max(waits[idle++], setback.wait ?? 0);
    options.onRetry?.(setback.reason, wait);
    await sleep(wait);
  }
}

/** The bytes that the server says are at `url`; undefined where it does not say at the first asking. */
export async function sizeAt(url: string, { silence }: Patience = PATIENCE): Promise<number | undefined> {
  try {
    const response = await fetch(url, { method: "HEAD", headers: UNPACKED, signal: AbortSignal.timeout(silence / 3) });
    return (response.ok && lengthOf(response)) || undefined;
  } catch {
    // The download itself will say what is wrong.
    return undefined;
  }
}
