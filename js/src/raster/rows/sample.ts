/** Fixed samples of the page's rows, so that a draft costs the same for a table of any size. */

import { everyRow } from "../../model/selection";
import { type Brushes, passing } from "../../model/selector";
import { cached } from "../../util";
import { scramble } from "../threads";
import { type DraftSample, Layer } from "./layer";

/** A draft has from this many rows to four times as many; fewer with many classes, for speed. */
const MIN_ROWS = 4000;
const MIN_ROWS_OF_MANY = 300;
const MANY_CLASSES = 8;

/** One row in `strides[entry]` of each class. It contains every sample with larger strides. */
class Sample {
  readonly rows: Uint32Array;
  readonly index: Uint8Array | null;
  readonly weights: Uint32Array;
  private readonly gathered = new WeakMap<Uint16Array, Uint16Array>();

  constructor(all: Uint32Array, index: Uint8Array | null, strides: Uint32Array) {
    const limits = strides.map((stride) => 2 ** 30 / stride);
    const rows: number[] = [];
    for (let i = 0; i < all.length; i++) {
      const row = all[i];
      if (scramble(row) >>> 2 < limits[index ? index[row] : 0]) rows.push(row);
    }
    this.rows = Uint32Array.from(rows);
    this.index = index && Uint8Array.from(rows, (row) => index[row]);
    this.weights = this.rows.map((row) => strides[index ? index[row] : 0]);
  }

  /** Copies out the sample's codes, as scattered reads of a long column cost more than drawing. */
  readonly codes = (all: Uint16Array): Uint16Array =>
    cached(this.gathered, all, () => {
      const { rows } = this;
      const codes = new Uint16Array(rows.length);
      for (let i = 0; i < rows.length; i++) codes[i] = all[rows[i]];
      return codes;
    });

  /** Returns the indices, within the sample, of the rows that pass the brushes. */
  indices(brushes: Brushes | undefined): Uint32Array {
    if (!brushes) return everyRow(this.rows.length);
    const kept = passing(brushes, this.rows);
    const indices = new Uint32Array(kept.length);
    for (let at = 0, i = 0; i < kept.length; at++) if (this.rows[at] === kept[i]) indices[i++] = at;
    return indices;
  }
}

/** The samples of a set of rows, one for each stride, made on demand. */
export class Samples {
  private readonly byStride = new Map<number, Sample>();

  /** `sizes` are the numbers of rows of each class in `all`. */
  constructor(
    private readonly all: Uint32Array,
    private readonly index: Uint8Array | null,
    private readonly sizes: number[] = [],
  ) {}

  /** Returns a weighted sample of a layer, or null if the layer is small enough to draw whole. */
  draftSample(layer: Layer, brushes?: Brushes): DraftSample | null {
    const classes = this.sizes.filter(Boolean).length;
    const minRows = classes > MANY_CLASSES ? MIN_ROWS_OF_MANY : MIN_ROWS;
    const stride = 4 ** Math.floor(Math.log2(layer.total / minRows) / 2);
    if (stride <= 1) return null;
    const sample = cached(this.byStride, stride, () => {
      const minOfClass = minRows / 5 / Math.max(1, classes);
      const strides = new Uint32Array(256).fill(stride);
      for (const [entry, size] of this.sizes.entries())
        strides[entry] = Math.max(1, Math.min(stride, size / minOfClass));
      return new Sample(this.all, this.index, strides);
    });
    const { role, palette, coloring } = layer;
    const { index, weights, codes } = sample;
    const rows = sample.indices(brushes);
    return {
      layer: new Layer(role, rows, palette, index, undefined, weights, { coloring }),
      codes,
    };
  }
}
