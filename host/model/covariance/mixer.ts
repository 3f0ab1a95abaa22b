// Drives the core's mixer (assembly/inversion/mixer.ts), which adds one term to a block of the observation covariance.

import type { Matrix, Precision } from "../../core/matrix.ts";
import { type Span, split } from "../design.ts";
import { forEachRun, type Tier } from "../operator/operator.ts";
import type { FluxPrior } from "./flux-totals.ts";
import type { Forecast } from "./forecast.ts";
import { MIXED_MONTHS } from "./kernel.ts";

interface MixerKernels {
  mixerSetSource(mixer: number, source: number, values: number): void;
  mixerMix(mixer: number, firstMonth: number, first: number, depth: number): void;
  mixerAdd(mixer: number, month: number, covariance: number, rows: number, above: number): void;
}

const TILE_BYTES = 32;
const DEPTH = 256;

export interface Source {
  lag: number;
  field: number;
  /** It never rises along a list of sources. */
  length: number;
}

/** The sources of a block's columns. Its memory lasts until the core's current scope ends. */
export class Mixer {
  readonly #prior: FluxPrior;
  readonly #kernels: MixerKernels;
  readonly #address: number;
  readonly #length: number;
  readonly #columns: Span;

  constructor(prior: FluxPrior, columns: Span, sources: Source[], precision: Precision) {
    const { core, design, fields } = prior;
    const size = precision === "f32" ? 4 : 8;
    const panelBytes = Math.ceil((columns.count * size) / TILE_BYTES) * TILE_BYTES;
    const temporal = fields.map((field) => core.put(field.kernel.temporal));
    const table = Uint32Array.from(sources.flatMap(({ lag, field, length }) => [lag, temporal[field], length]));
    this.#prior = prior;
    this.#kernels = core.kernels<MixerKernels>();
    this.#columns = columns;
    this.#length = sources[0].length;
    this.#address = core.put(
      Uint32Array.of(
        size,
        columns.count,
        this.#length,
        sources.length,
        core.put(design.month.subarray(columns.first, columns.first + columns.count)),
        core.put(table),
        core.scratch(panelBytes * this.#length * sources.length),
        core.scratch(sources.length * MIXED_MONTHS * TILE_BYTES),
        core.scratch(MIXED_MONTHS * panelBytes * DEPTH),
        0,
      ),
    );
  }

  /** `values` is the source's length x the block's columns. */
  setSource(index: number, values: Matrix): void {
    this.#kernels.mixerSetSource(this.#address, index, values.descriptor(0));
  }

  /** Adds to `block` the covariance of the sources with a tier of `rows`, but for what `forecast` serves. */
  addTo(block: Matrix, tier: Tier, rows: Span, forecast?: Forecast): void {
    const { month: months } = this.#prior.design;
    const near = { first: rows.first, count: rows.count - (forecast?.rows.count ?? 0) };
    const cut = forecast?.cut ?? -1;
    const isLower = rows.first + rows.count > this.#columns.first;
    const last = Math.max(cut, near.count > 0 ? months[near.first + near.count - 1] - tier.lags[0].lag : cut);
    for (const entries of split({ first: 0, count: this.#length }, DEPTH)) {
      const oldest = tier.lags.findLast(({ width }) => width > entries.first)?.lag ?? 0;
      for (let first = Math.max(0, months[rows.first] - oldest); first <= last; first += MIXED_MONTHS) {
        this.#kernels.mixerMix(this.#address, first, entries.first, entries.count);
        for (let k = 0; k < MIXED_MONTHS; k++) {
          const span = first + k > cut ? near : rows;
          forEachRun(this.#prior, { tier, span, month: first + k, entries }, (staged, row) =>
            this.#kernels.mixerAdd(
              this.#address,
              k,
              block.rowRange(row, staged.rows).descriptor(0),
              staged.descriptor(1),
              isLower ? rows.first + row - this.#columns.first : this.#columns.count,
            ),
          );
        }
      }
    }
  }
}
