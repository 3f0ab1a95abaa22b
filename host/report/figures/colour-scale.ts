import { scaleLinear } from "d3-scale";
import {
  interpolateBrBG,
  interpolatePuOr,
  interpolateRdBu,
  interpolateRdPu,
  interpolateYlGnBu,
} from "d3-scale-chromatic";

/** Even classes of colour from `low` to `high`. Plain data. */
export interface ColourScale {
  low: number;
  high: number;
  colours: string[];
  /** Where the colour bar is labelled. */
  ticks: number[];
  units: string;
  /** Whether values pass the ends, and take the end colours. */
  open: boolean;
}

/** All are safe for colour-blind readers. The diverging ones are cool for uptake and warm for release. */
const PALETTES = {
  land: (t: number) => interpolateBrBG(1 - t),
  ocean: (t: number) => interpolateRdBu(1 - t),
  total: interpolatePuOr,
  sd: (t: number) => interpolateYlGnBu(0.88 * t),
  share: (t: number) => interpolateRdPu(0.85 * t),
};

/** "land", "ocean" and "total" diverge from zero; "sd" and "share" rise from it. */
export type Palette = keyof typeof PALETTES;

/** The share of the values that a scale spans, so that a few extreme cells do not wash out the rest. */
const SPANNED = 0.99;
const SAMPLE = 50_000;

/** The largest magnitude among the values that are not zero, and the one below which SPANNED of them lie. */
function magnitudes(fields: ArrayLike<number>[]): { usual: number; largest: number } {
  const share = SAMPLE / fields.reduce((total, field) => total + field.length, 0);
  const sample: number[] = [];
  let largest = 0;
  let seen = 0;
  for (const field of fields) {
    for (let i = 0; i < field.length; i++) {
      const size = Math.abs(field[i]);
      if (!(size > 0 && size < Infinity)) continue;
      if (size > largest) largest = size;
      // Steps of the golden ratio never fall in with the grid's columns or the seasons.
      if ((seen++ * 0.6180339887498949) % 1 < share) sample.push(size);
    }
  }
  return { usual: Float64Array.from(sample).sort()[Math.ceil(SPANNED * sample.length) - 1] ?? 1, largest };
}

/** The least round number that is not below `value`. */
function roundUp(value: number): number {
  const [mantissa, exponent] = value.toExponential(6).split("e");
  return Number(`${[1, 1.5, 2, 3, 4, 5, 6, 8, 10].find((step) => step >= Number(mantissa))}e${exponent}`);
}

/** One scale for all of `fields`, with round ends that span 99% of their values other than zero. */
export function colourScale(palette: Palette, fields: ArrayLike<number>[], units: string): ColourScale {
  const { usual, largest } = magnitudes(fields);
  const high = roundUp(usual);
  const diverges = palette !== "sd" && palette !== "share";
  const classes = diverges ? 21 : 20;
  return {
    low: diverges ? -high : 0,
    high,
    colours: Array.from({ length: classes }, (_, k) => PALETTES[palette](0.02 + (0.96 * k) / (classes - 1))),
    ticks: diverges ? [-high, -high / 2, 0, high / 2, high] : scaleLinear([0, high], [0, 1]).ticks(4),
    units,
    open: largest > high,
  };
}
