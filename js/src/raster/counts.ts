/** Counts a gap's rows by their pair of end pixels: a 2D histogram. */

import { BUCKET_SHIFT } from "../model/wire";
import type { BufferPool } from "./bufferPool";
import type { Layer } from "./rows/layer";

const BATCH = 1024;

/** One side of a gap: each row's code, and the bin that each bucket of codes falls in. */
export interface Binned {
  codes: Uint16Array;
  binOf: Int32Array;
}

/** A gap is fully described by how many rows join each left bin to each right bin. */
export interface GapCounts {
  bins: number;
  channels: 1 | 4;
  /** By left bin, then right bin, then channel. Colour sums would overflow integers. */
  sums: Uint32Array | Float64Array;
}

export function countGap(
  left: Binned,
  right: Binned,
  bins: number,
  layer: Layer,
  pool: BufferPool,
): GapCounts {
  const { rows, channels, weights } = layer;
  const { codes: a, binOf: lefts } = left;
  const { codes: b, binOf: rights } = right;
  if (channels === 4) {
    const sums = pool.doubles("gap", bins * bins * 4);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const cell = lefts[a[row] >> BUCKET_SHIFT] * bins + rights[b[row] >> BUCKET_SHIFT];
      layer.add(row, sums, 4 * cell);
    }
    return { bins, channels, sums };
  }
  const sums = pool.counts("gap", bins * bins);
  if (!weights) addRows(sums, rows, left, right, bins);
  for (let i = 0; weights && i < rows.length; i++) {
    const row = rows[i];
    sums[lefts[a[row] >> BUCKET_SHIFT] * bins + rights[b[row] >> BUCKET_SHIFT]] += weights[row];
  }
  return { bins, channels, sums };
}

/**
 * Counts unweighted rows: the hot loop for a large table. Where a browser guards against
 * speculative execution, a read waits until the address of each earlier write is known, so the
 * cells of a whole batch are computed first.
 */
function addRows(sums: Uint32Array, rows: Uint32Array, left: Binned, right: Binned, bins: number) {
  const { codes: a, binOf: lefts } = left;
  const { codes: b, binOf: rights } = right;
  const shift = BUCKET_SHIFT | 0;
  const cells = new Int32Array(BATCH);
  for (let start = 0; start < rows.length; start += BATCH) {
    const count = Math.min(BATCH, rows.length - start);
    for (let i = 0; i < count; i++) {
      const row = rows[(start + i) | 0] | 0;
      cells[i] = Math.imul(lefts[a[row] >> shift], bins) + rights[b[row] >> shift];
    }
    let i = 0;
    for (; i + 3 < count; i += 4) {
      const p = cells[i];
      const q = cells[i + 1];
      const r = cells[i + 2];
      const s = cells[i + 3];
      sums[p]++;
      sums[q]++;
      sums[r]++;
      sums[s]++;
    }
    for (; i < count; i++) sums[cells[i]]++;
  }
}
