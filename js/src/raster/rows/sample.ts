/** Fixed samples of the page's rows, from which drafts are drawn at a cost that no table raises. */
import { everyRow } from "../../model/selection";
import { type Brushes, passing } from "../../model/selector";
import { cached } from "../../util";
import { scramble } from "../threads";
import { Layer, type Sketch } from "./layer";

/** A draft has from this many rows to four times as many. Many classes cost more a row. */
const LEAST_ROWS = 4000;
const LEAST_ROWS_OF_MANY = 300;
const MANY_CLASSES = 8;

/** One row in `stride`, but more of a small class. A sample holds all coarser ones. */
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

  /** Side by side, as reading them from all over a long column costs more than drawing them. */
  readonly codes = (all: Uint16Array): Uint16Array =>
    cached(this.gathered, all, () => {
      const { rows } = this;
      const codes = new Uint16Array(rows.length);
      for (let i = 0; i < rows.length; i++) codes[i] = all[rows[i]];
      return codes;
    });

  /** The places, within the sample, of the rows that pass. */
  places(brushes: Brushes | undefined): Uint32Array {
    if (!brushes) return everyRow(this.rows.length);
    const kept = passing(brushes, this.rows);
    const places = new Uint32Array(kept.length);
    for (let place = 0, i = 0; i < kept.length; place++)
      if (this.rows[place] === kept[i]) places[i++] = place;
    return places;
  }
}

export class Samples {
  private readonly byStride = new Map<number, Sample>();

  /** `sizes` are the rows of each class, among `all`. */
  constructor(
    private readonly all: Uint32Array,
    private readonly index: Uint8Array | null,
    private readonly sizes: number[] = [],
  ) {}

  /** Null where a layer's own rows are few enough. */
  sketch(layer: Layer, brushes?: Brushes): Sketch | null {
    const classes = this.sizes.filter(Boolean).length;
    const least = classes > MANY_CLASSES ? LEAST_ROWS_OF_MANY : LEAST_ROWS;
    const stride = 4 ** Math.floor(Math.log2(layer.total / least) / 2);
    if (stride <= 1) return null;
    const sample = cached(this.byStride, stride, () => {
      const leastOfClass = least / 5 / Math.max(1, classes);
      const strides = new Uint32Array(256).fill(stride);
      for (const [entry, size] of this.sizes.entries())
        strides[entry] = Math.max(1, Math.min(stride, size / leastOfClass));
      return new Sample(this.all, this.index, strides);
    });
    const { role, palette, coloring } = layer;
    const { index, weights, codes } = sample;
    const rows = sample.places(brushes);
    return {
      layer: new Layer(role, rows, palette, index, undefined, weights, { coloring }),
      codes,
    };
  }
}
