/** Draws many lines at once with a discrete Radon transform, by repeatedly halving the gap. */

import type { DensityBuffer } from "./density";
import type { Heap } from "./heap";

const PAD = 3;

/**
 * Weighted lines across a band, by rise and then by starting pixel.
 * Everything outside a rise's `from`..`to` is zero.
 */
export class Lines {
  readonly from: Int32Array;
  readonly to: Int32Array;
  private readonly stride: number;
  private readonly place: number;

  constructor(
    readonly height: number,
    readonly steepest: number,
    readonly channels: number,
    readonly heap: Heap,
  ) {
    const rises = 2 * (steepest + PAD) + 1;
    this.stride = (height + 2 * PAD) * channels;
    this.place = heap.take(rises * this.stride);
    this.from = new Int32Array(rises).fill(height);
    this.to = new Int32Array(rises);
  }

  /** Returns the index of a rise in `from` and `to`. */
  riseIndex(rise: number): number {
    return rise + this.steepest + PAD;
  }

  /** Returns the index of a line in the heap's floats. */
  offset(rise: number, start: number): number {
    return this.place + this.riseIndex(rise) * this.stride + (start + PAD) * this.channels;
  }

  /** Adds a share of the channels found at `source[at]`. */
  add(start: number, end: number, source: ArrayLike<number>, at: number, share: number): void {
    const index = this.riseIndex(end - start);
    const offset = this.offset(end - start, start);
    const { floats } = this.heap;
    for (let c = 0; c < this.channels; c++) floats[offset + c] += source[at + c] * share;
    if (start < this.from[index]) this.from[index] = start;
    if (start >= this.to[index]) this.to[index] = start + 1;
  }
}

/** Fills `half` with one half of a band's lines. Two rises share an odd one, to antialias it. */
function halve(whole: Lines, half: Lines, isRight: boolean): void {
  const { floats, loops } = whole.heap;
  for (let rise = -half.steepest; rise <= half.steepest; rise++) {
    const shift = isRight ? rise : 0;
    const skew = isRight ? 1 : 0;
    let from = half.height;
    let to = 0;
    for (let odd = -1; odd <= 1; odd++) {
      const index = whole.riseIndex(2 * rise + odd);
      if (whole.from[index] >= whole.to[index]) continue;
      from = Math.min(from, whole.from[index] + shift + odd * skew);
      to = Math.max(to, whole.to[index] + shift + odd * skew);
    }
    const index = half.riseIndex(rise);
    const oldFrom = half.from[index];
    const oldTo = half.to[index];
    if (oldFrom < oldTo && (oldFrom < from || oldTo > to)) {
      floats.fill(0, half.offset(rise, oldFrom), half.offset(rise, oldTo));
    }
    half.from[index] = from;
    half.to[index] = to;
    if (from >= to) continue;
    const even = whole.offset(2 * rise, from - shift);
    const lower = whole.offset(2 * rise - 1, from - shift + skew);
    const upper = whole.offset(2 * rise + 1, from - shift - skew);
    loops.blend(half.offset(rise, from), even, lower, upper, (to - from) * half.channels);
  }
}

/** The part of a density buffer that the lines cross. */
export interface Band {
  /** Returns the x, in the buffer's pixels, at a share of the way across. */
  xAt(share: number): number;
  /** The row of the buffer in which a line at pixel 0 lies. */
  top: number;
  thickness: number;
}

/**
 * Draws every line at once, by halving the band until it is a pixel wide: a discrete Radon
 * transform. It costs height^2 log(width), however many rows the lines stand for.
 * The buffer must be empty.
 */
export function drawByHalving(buffer: DensityBuffer, lines: Lines, band: Band): void {
  const { heap } = lines;
  const depth = Math.max(0, Math.ceil(Math.log2(0.8 * (band.xAt(1) - band.xAt(0)))));
  const levels = [lines];
  for (let level = 1; level <= depth; level++) {
    const steepest = Math.ceil(levels[level - 1].steepest / 2);
    levels.push(new Lines(lines.height, steepest, lines.channels, heap));
  }
  const size = buffer.height * buffer.channels;
  const [column, picture] = [heap.take(size), heap.take(size * buffer.width)];
  const descend = (level: number, place: number): void => {
    if (level === depth) {
      const [start, end] = [band.xAt(place / 2 ** depth), band.xAt((place + 1) / 2 ** depth)];
      flatten(levels[level], end - start, band, column, size);
      for (let x = Math.max(0, Math.floor(start)); x < Math.min(end, buffer.width); x++) {
        const share = (Math.min(x + 1, end) - Math.max(x, start)) / (end - start);
        heap.loops.add(picture + x * size, column, share, size);
      }
      return;
    }
    for (const side of [0, 1]) {
      halve(levels[level], levels[level + 1], side === 1);
      descend(level + 1, 2 * place + side);
    }
  };
  descend(0, 0);
  buffer.data.set(heap.floats.subarray(picture, picture + size * buffer.width));
}

/** Sums a narrow band into one `column`. Each line adds as much as a stroke of its length would. */
function flatten(lines: Lines, width: number, band: Band, column: number, size: number): void {
  const { heap, channels } = lines;
  heap.floats.fill(0, column, column + size);
  const margin = (Math.max(1, band.thickness) - 1) / 2;
  for (let rise = -lines.steepest; rise <= lines.steepest; rise++) {
    const index = lines.riseIndex(rise);
    if (lines.from[index] >= lines.to[index]) continue;
    const top = Math.min(0, rise) - margin;
    const bottom = Math.max(0, rise) + 1 + margin;
    const density = (band.thickness * Math.sqrt(width * width + rise * rise)) / (bottom - top);
    for (let step = Math.floor(top); step < bottom; step++) {
      const weight = density * (Math.min(step + 1, bottom) - Math.max(step, top));
      const shift = (band.top + step) * channels;
      const first = Math.max(0, lines.from[index] * channels + shift);
      const last = Math.min(size, lines.to[index] * channels + shift);
      const source = lines.offset(rise, 0) - shift;
      heap.loops.add(column + first, source + first, weight, last - first);
    }
  }
}
