// Turns outlines into the share of each cell that they enclose, by scanning along meridians. Each scan starts at the
// North Pole, which is sea, so neither the antimeridian nor an outline around the South Pole is a special case.
import type { Ring } from "./atlas.ts";

const SCANS_PER_CELL = 8;

/** The latitudes at which each of `scans` evenly spaced meridians crosses an outline. */
function crossings(rings: Ring[], scans: number): Map<number, number[]> {
  const found = new Map<number, number[]>();
  const position = (lon: number) => ((lon + 180) * scans) / 360 - 0.5;
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const from = position(ring[i - 1][0]);
      const unwrapped = position(ring[i][0]);
      const turn = Math.round((from - unwrapped) / scans) * scans;
      const to = unwrapped + turn;
      const ends = [Math.ceil(from), Math.ceil(unwrapped) + turn];
      for (let scan = Math.min(ends[0], ends[1]); scan < Math.max(ends[0], ends[1]); scan++) {
        const lat = ring[i - 1][1] + ((ring[i][1] - ring[i - 1][1]) * (scan - from)) / (to - from);
        const meridian = (scan + scans) % scans;
        const list = found.get(meridian);
        if (list) list.push(lat);
        else found.set(meridian, [lat]);
      }
    }
  }
  return found;
}

/**
 * Calls `add` with pieces of the cells of `globalGrid(columns, rows)` that lie inside `rings`, by the even-odd rule.
 * A cell's pieces sum to its enclosed share.
 */
export function rasterise(
  rings: Ring[],
  columns: number,
  rows: number,
  add: (cell: number, share: number) => void,
): void {
  for (const [scan, lats] of crossings(rings, columns * SCANS_PER_CELL)) {
    const column = Math.floor(scan / SCANS_PER_CELL);
    lats.sort((a, b) => b - a);
    for (let i = 0; i < lats.length; i += 2) {
      const north = ((lats[i] + 90) * rows) / 180;
      // The atlas draws the South Pole as a tiny ring, which is no hole in the land.
      const south = i + 1 < lats.length && lats[i + 1] > -89.9 ? ((lats[i + 1] + 90) * rows) / 180 : 0;
      for (let row = Math.floor(south); row < Math.min(north, rows); row++) {
        add(row * columns + column, (Math.min(north, row + 1) - Math.max(south, row)) / SCANS_PER_CELL);
      }
    }
  }
}
