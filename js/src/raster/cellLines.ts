/** Converts a gap's counted cells to the lines that the Radon transform (radon.ts) draws. */

import type { BufferPool } from "./bufferPool";
import type { GapCounts } from "./counts";
import { Lines } from "./radon";

/** Lines, and the row of the density buffer in which their pixel 0 lies. */
interface Placed {
  lines: Lines;
  top: number;
}

/** Returns the indices of the non-empty cells, in ascending order. */
export function filledCells({ bins, channels, sums }: GapCounts, pool: BufferPool): Uint32Array {
  const cells = new Uint32Array(pool.buffer("cells", bins * bins));
  let count = 0;
  const size = bins * bins;
  for (let cell = 0, at = 0; cell < size; cell++, at += channels)
    if (sums[at] !== 0) cells[count++] = cell;
  return cells.subarray(0, count);
}

/** Builds the lines between straight axes, in no more memory than they span, as it is zeroed. */
export function straightLines(counts: GapCounts, cells: Uint32Array, pool: BufferPool): Placed {
  const { bins, channels, sums } = counts;
  const { top, bottom, steepest } = extentOf(cells, bins);
  const lines = new Lines(bottom - top + 3, steepest + 2, channels, pool.heap());
  addCells(lines, cells, sums, bins, top);
  return { lines, top };
}

/** Returns the range of pixel rows that the cells span, and their largest rise. */
function extentOf(cells: Uint32Array, bins: number) {
  let top = bins | 0;
  let bottom = 0;
  let steepest = 0;
  for (let i = 0, a = 0; i < cells.length; i++) {
    while (cells[i] >= (a + 1) * bins) a++;
    const b = (cells[i] - a * bins) | 0;
    top = Math.min(top, a, b);
    bottom = Math.max(bottom, a, b);
    steepest = Math.max(steepest, Math.abs(b - a));
  }
  return { top: top - 1, bottom, steepest };
}

/** Does as `Lines.add` does, but faster, for ascending cells that each have a line of their own. */
function addCells(
  lines: Lines,
  cells: Uint32Array,
  sums: GapCounts["sums"],
  bins: number,
  top: number,
): void {
  const { from, to, channels } = lines;
  const { floats } = lines.heap;
  const level = lines.riseIndex(0);
  const origin = lines.offset(0, -top);
  const stride = lines.offset(1, -top) - origin;
  for (let i = 0, a = 0; i < cells.length; i++) {
    const cell = cells[i] | 0;
    while (cell >= (a + 1) * bins) a++;
    const rise = cell - a * bins - a;
    const at = origin + rise * stride + a * channels;
    for (let c = 0; c < channels; c++) floats[at + c] = sums[cell * channels + c];
    if (!to[level + rise]) from[level + rise] = a - top;
    to[level + rise] = a - top + 1;
  }
}

/**
 * Builds the lines between arcs, extended to the sides of the strip. `lefts` and `rights` are how
 * far across the strip each bin's ends lie, from 0 to 1.
 */
export function extendedLines(
  counts: GapCounts,
  cells: Uint32Array,
  lefts: Float32Array,
  rights: Float32Array,
  pool: BufferPool,
): Placed {
  const { bins, channels, sums } = counts;
  const sides = new Float32Array(pool.buffer("sides", 2 * cells.length));
  let [lowest, highest, steepest] = [bins, 0, 0];
  for (let i = 0; i < cells.length; i++) {
    const a = (cells[i] / bins) | 0;
    const b = cells[i] - a * bins;
    const rise = (b - a) / (rights[b] - lefts[a]);
    const start = a - rise * lefts[a];
    sides[2 * i] = start;
    sides[2 * i + 1] = start + rise;
    lowest = Math.min(lowest, start, start + rise);
    highest = Math.max(highest, start, start + rise);
    steepest = Math.max(steepest, Math.abs(rise));
  }
  const top = Math.floor(lowest) - 1;
  const lines = new Lines(
    Math.ceil(highest) - top + 3,
    Math.ceil(steepest) + 2,
    channels,
    pool.heap(),
  );
  for (let i = 0; i < cells.length; i++)
    addBetweenPixels(lines, sides[2 * i] - top, sides[2 * i + 1] - top, sums, cells[i] * channels);
  return { lines, top };
}

/** Adds a line with fractional ends, by sharing it among the nearest whole-pixel lines. */
function addBetweenPixels(
  lines: Lines,
  start: number,
  end: number,
  sums: GapCounts["sums"],
  at: number,
): void {
  const a = start | 0;
  const b = end | 0;
  const [down, over] = [start - a, end - b];
  // Moving both ends together, as far as they go, blurs less than moving each alone.
  const both = Math.min(down, over);
  lines.add(a, b, sums, at, 1 - Math.max(down, over));
  if (both > 0) lines.add(a + 1, b + 1, sums, at, both);
  if (down > both) lines.add(a + 1, b, sums, at, down - both);
  if (over > both) lines.add(a, b + 1, sums, at, over - both);
}
