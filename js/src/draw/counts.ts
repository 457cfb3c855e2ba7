import { BUCKET_SHIFT } from "../model/wire";
import type { Layer } from "./layer";
import type { Scratch } from "./scratch";

/** One side of a gap: each row's code, and the bin that each bucket of codes falls in. */
export interface Binned {
  codes: Uint16Array;
  binOf: Int32Array;
}

/** A gap is fully described by how many rows join each left bin to each right bin. */
export interface GapCounts {
  bins: number;
  channels: 1 | 4;
  /** By left bin, then right bin, then channel. Sums of colours would overflow whole numbers. */
  sums: Uint32Array | Float64Array;
}

export function countGap(
  left: Binned,
  right: Binned,
  bins: number,
  layer: Layer,
  scratch: Scratch,
): GapCounts {
  const { rows, channels, weights } = layer;
  const { codes: a, binOf: lefts } = left;
  const { codes: b, binOf: rights } = right;
  if (channels === 4) {
    const sums = scratch.doubles("gap", bins * bins * 4);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const cell = lefts[a[row] >> BUCKET_SHIFT] * bins + rights[b[row] >> BUCKET_SHIFT];
      layer.add(row, sums, 4 * cell);
    }
    return { bins, channels, sums };
  }
  const sums = scratch.counts("gap", bins * bins);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const cell = lefts[a[row] >> BUCKET_SHIFT] * bins + rights[b[row] >> BUCKET_SHIFT];
    sums[cell] += weights ? weights[row] : 1;
  }
  return { bins, channels, sums };
}
