/** A gap's counted cells as the lines that halving starts from. */

import type { BufferPool } from "./bufferPool";
import type { GapCounts } from "./counts";
import { Lines } from "./radon";

/** `top` is the row of ink in which the lines' first pixel lies. */
interface Placed {
  lines: Lines;
  top: number;
}

/** The cells that have rows, in order. */
export function filledCells({ bins, channels, sums }: GapCounts, pool: BufferPool): Uint32Array {
  const cells = new Uint32Array(pool.buffer("cells", bins * bins));
  let count = 0;
  const size = bins * bins;
  for (let cell = 0, at = 0; cell < size; cell++, at += channels)
    if (sums[at] !== 0) cells[count++] = cell;
  return cells.subarray(0, count);
}

/** Between straight axes. The lines take no more room than they reach, as all of it is cleared. */
export function straightLines(counts: GapCounts, cells: Uint32Array, pool: BufferPool): Placed {
  const { bins, channels, sums } = counts;
  const { top, bottom, steepest } = reachOf(cells, bins);
  const lines = new Lines(bottom - top + 3, steepest + 2, channels, pool.heap());
  addCells(lines, cells, sums, bins, top);
  return { lines, top };
}

function reachOf(cells: Uint32Array, bins: number) {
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

/** As `Lines.add`, for cells in order, each of which has a line to itself. */
function addCells(
  lines: Lines,
  cells: Uint32Array,
  sums: GapCounts["sums"],
  bins: number,
  top: number,
): void {
  const { from, to, channels } = lines;
  const { floats } = lines.heap;
  const level = lines.slot(0);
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

/** `lefts` and `rights` are how far across the strip each bin's ends lie, from 0 to 1. */
export function lengthenedLines(
  counts: GapCounts,
  cells: Uint32Array,
  lefts: Float32Array,
  rights: Float32Array,
  pool: BufferPool,
): Placed {
  const { bins, channels, sums } = counts;
  const sides = new Float32Array(pool.buffer("sides", 2 * cells.length));
  let [least, most, steepest] = [bins, 0, 0];
  for (let i = 0; i < cells.length; i++) {
    const a = (cells[i] / bins) | 0;
    const b = cells[i] - a * bins;
    const rise = (b - a) / (rights[b] - lefts[a]);
    const start = a - rise * lefts[a];
    sides[2 * i] = start;
    sides[2 * i + 1] = start + rise;
    least = Math.min(least, start, start + rise);
    most = Math.max(most, start, start + rise);
    steepest = Math.max(steepest, Math.abs(rise));
  }
  const top = Math.floor(least) - 1;
  const lines = new Lines(
    Math.ceil(most) - top + 3,
    Math.ceil(steepest) + 2,
    channels,
    pool.heap(),
  );
  for (let i = 0; i < cells.length; i++)
    addBetweenPixels(lines, sides[2 * i] - top, sides[2 * i + 1] - top, sums, cells[i] * channels);
  return { lines, top };
}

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
