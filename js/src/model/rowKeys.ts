/** The sort keys, besides the neighbouring axis, that order the rows within a box. */
import { typed } from "./buffers";
import type { ColumnWire, PaintWire } from "./wire";

/** The rows' colours, and the hashes that break ties between them. */
export class RowKeys {
  /** Each row's entry of the palette. */
  readonly index: Uint8Array | null;
  readonly colors: number;
  readonly hasClasses: boolean;
  readonly colorColumn: string | null;

  constructor(
    paint: PaintWire,
    readonly ties: Ties,
  ) {
    this.index = paint.index && typed(Uint8Array, paint.index);
    this.colors = paint.light.length;
    this.hasClasses = paint.swatches.length > 0 && !paint.ticks.length;
    this.colorColumn = paint.column;
  }
}

/** Hash a 32-bit integer with Chris Wellons's "lowbias32". */
function lowbias32(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

/** Breaks ties between rows by a hash of their codes on all axes, so row order has no effect. */
export class Ties {
  private hashed?: Uint32Array;
  private sorted?: Uint32Array;

  constructor(private readonly axes: ColumnWire[]) {}

  hashes(count: number): Uint32Array {
    if (this.hashed) return this.hashed;
    const sums = new Int32Array(count);
    for (const { name, axis } of this.axes) {
      if (!axis) continue;
      const codes = typed(Uint16Array, axis.codes);
      const salt = [...name].reduce((sum, c) => lowbias32(sum + (c.codePointAt(0) ?? 0)), 1) | 1;
      for (let row = 0; row < count; row++) sums[row] += Math.imul(codes[row], salt);
    }
    for (let row = 0; row < count; row++) sums[row] = lowbias32(sums[row]);
    this.hashed = new Uint32Array(sums.buffer);
    return this.hashed;
  }

  /** Return the rows sorted by hash, with a radix sort of two 16-bit passes. */
  order(count: number): Uint32Array {
    const hashes = this.hashes(count);
    this.sorted ??= [0, 16].reduce(
      (rows, shift) => {
        const next = new Uint32Array(65537);
        for (let row = 0; row < count; row++) next[((hashes[row] >>> shift) & 65535) + 1]++;
        for (let i = 1; i < next.length; i++) next[i] += next[i - 1];
        const sorted = new Uint32Array(count);
        for (let i = 0; i < count; i++)
          sorted[next[(hashes[rows[i]] >>> shift) & 65535]++] = rows[i];
        return sorted;
      },
      new Uint32Array(count).map((_, row) => row),
    );
    return this.sorted;
  }
}
