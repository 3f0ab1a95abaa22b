// A fit's last step, kept in the caller's store under the fingerprint of its inputs.

import { VERSION } from "../../base/version.ts";
import { hashOf } from "../../core/hash.ts";
import type { Solver } from "../solver.ts";
import type { Plan } from "./plan.ts";
import type { SearchState } from "./state.ts";

export interface Checkpoint {
  plan: Plan;
  state: SearchState;
}

const FORMAT_VERSION = 2;

const keyOf = (fingerprint: string): string => hashOf(["fit", FORMAT_VERSION, VERSION, fingerprint]);

export async function saveCheckpoint({ options }: Solver, fingerprint: string, checkpoint: Checkpoint): Promise<void> {
  const body = JSON.stringify(checkpoint);
  const text = JSON.stringify({ version: FORMAT_VERSION, hash: hashOf(body), body });
  await options.store?.set(keyOf(fingerprint), [new TextEncoder().encode(text)]);
}

/** The saved step, or nothing where there is none or it is damaged. */
export async function loadCheckpoint({ options }: Solver, fingerprint: string): Promise<Checkpoint | undefined> {
  const bytes = await options.store?.get(keyOf(fingerprint));
  if (!bytes) return undefined;
  try {
    const { version, hash, body } = JSON.parse(new TextDecoder().decode(bytes));
    return version === FORMAT_VERSION && hash === hashOf(body) ? JSON.parse(body) : undefined;
  } catch {
    return undefined;
  }
}

export async function dropCheckpoint({ options }: Solver, fingerprint: string): Promise<void> {
  await options.store?.delete(keyOf(fingerprint));
}
