/** Divides an axis's boxes into bands that face a neighbour. Twin: figures/layout/spread.py. */

import type { AxisGeometry } from "../../layout/shape";
import type { Boxes } from "../../model/boxes";
import { BUCKET_SHIFT, BUCKETS } from "../../model/wire";

/** Limits on the levels of a numeric neighbour, the shades of a ramp, and the total of bands. */
const MAX_LEVELS = 1024;
const SHADE_SHIFT = 3;
const MAX_BANDS = 2 ** 20;

/** Lines that meet an axis at `own` codes and its neighbour at `other` ones. */
export interface Lines {
  own: Uint16Array;
  other: Uint16Array;
  index: Uint8Array | null;
}

const byBucket = (value: (bucket: number) => number): Int32Array =>
  new Int32Array(BUCKETS).map((_, bucket) => value(bucket));

/**
 * A band holds the lines of one box, colour and level of the neighbour. Bands are stacked up the
 * screen: by class first, but by a ramp's shade last, as so many colours would shred them.
 */
export class Bands {
  readonly count: number;
  /** The place at which each band starts, and its length, which is negative on a flipped axis. */
  readonly starts: Float64Array;
  readonly lengths: Float64Array;
  private readonly perBox: number;
  private readonly byOwn: Int32Array;
  private readonly byOther: Int32Array;
  private readonly byColor: Int32Array;

  constructor(
    private readonly shape: AxisGeometry,
    private readonly boxes: Boxes,
    { column, flipped }: AxisGeometry,
  ) {
    const { colors, hasClasses, colorColumn } = boxes.keys;
    const shift = hasClasses ? 0 : SHADE_SHIFT;
    // If the neighbour is the colour column, its levels already sort the colours.
    const shades = column.name === colorColumn ? 1 : ((colors - 1) >> shift) + 1;
    // Missing values have a last box of their own, and the neighbour's are its lowest level.
    const boxCount = boxes.places.length + 1;
    const steps =
      column.boxes?.places.length ??
      Math.min(MAX_LEVELS, Math.floor(MAX_BANDS / boxCount / shades));
    this.perBox = shades * (steps + 1);
    this.count = boxCount * this.perBox;
    this.byOwn = byBucket(
      (bucket) =>
        this.perBox * (bucket ? shape.column.categoryAt(bucket << BUCKET_SHIFT) : boxCount - 1),
    );
    this.byOther = byBucket((bucket) => {
      const step = column.boxes
        ? column.categoryAt(bucket << BUCKET_SHIFT)
        : Math.floor((bucket * steps) / BUCKETS);
      return bucket && (flipped ? steps - step : step + 1) * (hasClasses ? 1 : shades);
    });
    this.byColor = new Int32Array(256).map(
      (_, entry) => Math.min(entry >> shift, shades - 1) * (hasClasses ? steps + 1 : 1),
    );
    this.starts = new Float64Array(this.count);
    this.lengths = new Float64Array(this.count);
  }

  /** Returns each line's band. */
  of({ own, other, index }: Lines): Int32Array {
    const { byOwn, byOther, byColor } = this;
    const bands = new Int32Array(own.length);
    for (let i = 0; i < bands.length; i++) {
      const color = index ? byColor[index[i]] : 0;
      bands[i] = byOwn[own[i] >> BUCKET_SHIFT] + byOther[other[i] >> BUCKET_SHIFT] + color;
    }
    return bands;
  }

  /** Divides each box among its bands, in proportion to their `sizes` in rows. */
  stack(sizes: Float64Array): void {
    const { perBox, starts, lengths } = this;
    for (const [box, places] of this.boxes.places.entries()) {
      const [from, to] = this.shape.flipped ? places.toReversed() : places;
      const [first, end] = [box * perBox, (box + 1) * perBox];
      let total = 0;
      for (let band = first; band < end; band++) total += sizes[band];
      const each = (to - from) / (total || 1);
      for (let band = first, below = 0; band < end; below += sizes[band++]) {
        starts[band] = from + below * each;
        lengths[band] = sizes[band] * each;
      }
    }
  }
}
