import { BUCKET_SHIFT } from "../model/wire";
import type { Layer } from "./layers";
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
  /** By left bin, then right bin, then channel. */
  sums: Uint32Array;
}

export function countGap(
  left: Binned,
  right: Binned,
  bins: number,
  layer: Layer,
  scratch: Scratch,
): GapCounts {
  const { rows, index, rgb, channels, weights } = layer;
  const sums = scratch.counts("gap", bins * bins * channels);
  const a = left.codes;
  const b = right.codes;
  const classes = layer.palette.length;
  // With far more rows than cells, it is quicker to count each class and mix its colour in later.
  const isByClass = index && !weights && rows.length > bins * bins * classes;
  const stride = isByClass ? classes : channels;
  const rowOf = left.binOf.map((bin) => bin * bins * stride);
  const cellOf = right.binOf.map((bin) => bin * stride);
  if (isByClass) {
    const counts = scratch.counts("classes", bins * bins * classes);
    countClasses(counts, rows, a, b, rowOf, cellOf, index);
    mixClasses(sums, counts, rgb);
  } else if (index || weights) {
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      layer.add(row, sums, rowOf[a[row] >> BUCKET_SHIFT] + cellOf[b[row] >> BUCKET_SHIFT]);
    }
  } else {
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      sums[rowOf[a[row] >> BUCKET_SHIFT] + cellOf[b[row] >> BUCKET_SHIFT]]++;
    }
  }
  return { bins, channels, sums };
}

function countClasses(
  counts: Uint32Array,
  rows: Uint32Array,
  a: Uint16Array,
  b: Uint16Array,
  rowOf: Int32Array,
  cellOf: Int32Array,
  index: Uint8Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    counts[rowOf[a[row] >> BUCKET_SHIFT] + cellOf[b[row] >> BUCKET_SHIFT] + index[row]]++;
  }
}

function mixClasses(sums: Uint32Array, counts: Uint32Array, rgb: Uint8Array): void {
  for (let at = 0, from = 0; at < sums.length; at += 4) {
    for (let color = 0; color < rgb.length; color += 3) {
      const count = counts[from++];
      if (!count) continue;
      sums[at] += count;
      for (let c = 0; c < 3; c++) sums[at + 1 + c] += count * rgb[color + c];
    }
  }
}
