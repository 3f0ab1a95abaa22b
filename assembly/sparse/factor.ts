import { Arena } from "../arena";
import { Doubles, Ints } from "../arrays";
import { Analysis, analyse } from "./analysis";
import { Csr } from "./csr";
import { PANEL } from "./panel";

/** The right-hand sides that a solve works on at a time. */
export const STRIP = 32;

/** L in P A Pᵀ = L Lᵀ, with all the workspace that factoring and solving need. */
@unmanaged
export class SparseFactor {
  analysis: Analysis;
  /** The panels of every supernode. Each diagonal value is stored as its reciprocal. */
  values: Doubles;
  /** STRIP right-hand sides, as planes of four columns that lie `planeBytes` apart. */
  strip: usize;
  planeBytes: usize;
  /** For each row of the factor, its place among the rows of the supernode being factored. */
  ownRow: Ints;
  /** The same, for each row of the supernode that is updating it. */
  targetRows: Ints;
  /** The first supernode that waits to update each one, and links from there. */
  waiting: Ints;
  nextWaiting: Ints;
  /** How many of each supernode's rows have been used as columns. */
  rowsDone: Ints;

  /** Analyses the pattern of `matrix` and reserves its factor in `arena`. Null without memory. */
  static create(arena: Arena, matrix: Csr): SparseFactor | null {
    const analysis = analyse(arena, matrix);
    const self = arena.record<SparseFactor>();
    if (!analysis || arena.failed) return null;
    self.analysis = analysis;
    self.values = arena.doubles(analysis.valueStart[analysis.supernodes]);
    // An odd number of cache lines keeps the planes from competing for the same places in the cache.
    const planeBytes = 64 * <i64>(((analysis.size + 1) >> 1) | 1);
    self.strip = arena.take(planeBytes * (STRIP / PANEL));
    self.planeBytes = <usize>planeBytes;
    self.ownRow = arena.ints(analysis.size);
    self.targetRows = arena.ints(analysis.size);
    self.waiting = arena.ints(analysis.supernodes);
    self.nextWaiting = arena.ints(analysis.supernodes);
    self.rowsDone = arena.ints(analysis.supernodes);
    return arena.failed ? null : self;
  }
}
