import type { Ink } from "./ink";
import type { Scratch } from "./scratch";

const PAD = 3;

/**
 * Weighted lines across a band, by rise and then by starting pixel.
 * Everything outside a rise's `from`..`to` is zero.
 */
export class Lines {
  readonly data: Float32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  private readonly stride: number;

  constructor(
    readonly height: number,
    readonly steepest: number,
    readonly channels: number,
    scratch: Scratch,
    depth = 0,
  ) {
    const rises = 2 * (steepest + PAD) + 1;
    this.stride = (height + 2 * PAD) * channels;
    this.data = scratch.floats(`lines ${depth}`, rises * this.stride);
    this.from = new Int32Array(rises).fill(height);
    this.to = new Int32Array(rises);
  }

  slot(rise: number): number {
    return rise + this.steepest + PAD;
  }

  offset(rise: number, start: number): number {
    return this.slot(rise) * this.stride + (start + PAD) * this.channels;
  }

  /** Adds a share of the channels found at `source[at]`. */
  add(start: number, end: number, source: ArrayLike<number>, at: number, share: number): void {
    const slot = this.slot(end - start);
    const offset = this.offset(end - start, start);
    for (let c = 0; c < this.channels; c++) this.data[offset + c] += source[at + c] * share;
    if (start < this.from[slot]) this.from[slot] = start;
    if (start >= this.to[slot]) this.to[slot] = start + 1;
  }
}

/** The lines of one half of a band. An odd rise is shared by two, which antialiases it. */
function halve(whole: Lines, half: Lines, isRight: boolean): void {
  const source = whole.data;
  const target = half.data;
  for (let rise = -half.steepest; rise <= half.steepest; rise++) {
    const shift = isRight ? rise : 0;
    const skew = isRight ? 1 : 0;
    let from = half.height;
    let to = 0;
    for (let odd = -1; odd <= 1; odd++) {
      const slot = whole.slot(2 * rise + odd);
      if (whole.from[slot] >= whole.to[slot]) continue;
      from = Math.min(from, whole.from[slot] + shift + odd * skew);
      to = Math.max(to, whole.to[slot] + shift + odd * skew);
    }
    const slot = half.slot(rise);
    const oldFrom = half.from[slot];
    const oldTo = half.to[slot];
    if (oldFrom < oldTo && (oldFrom < from || oldTo > to)) {
      target.fill(0, half.offset(rise, oldFrom), half.offset(rise, oldTo));
    }
    half.from[slot] = from;
    half.to[slot] = to;
    const first = half.offset(rise, from);
    const last = half.offset(rise, to);
    const even = whole.offset(2 * rise, from - shift) - first;
    const lower = whole.offset(2 * rise - 1, from - shift + skew) - first;
    const upper = whole.offset(2 * rise + 1, from - shift - skew) - first;
    for (let i = first; i < last; i = (i + 1) | 0) {
      target[i] =
        source[(i + even) | 0] + 0.5 * (source[(i + lower) | 0] + source[(i + upper) | 0]);
    }
  }
}

export interface Band {
  /** The x, in the ink's pixels, at a share of the way across. */
  xAt(share: number): number;
  /** The row of ink in which a line at pixel 0 lies. */
  top: number;
  thickness: number;
}

/**
 * Draws every line at once, by halving the band until it is a pixel wide: a discrete Radon
 * transform. It costs height^2 log(width), however many rows the lines stand for.
 */
export function drawByHalving(ink: Ink, lines: Lines, band: Band, scratch: Scratch): void {
  const depth = Math.max(0, Math.ceil(Math.log2(0.8 * (band.xAt(1) - band.xAt(0)))));
  const levels = [lines];
  for (let level = 1; level <= depth; level++) {
    const steepest = Math.ceil(levels[level - 1].steepest / 2);
    levels.push(new Lines(lines.height, steepest, lines.channels, scratch, level));
  }
  const column = new Float32Array(ink.height * ink.channels);
  const descend = (level: number, place: number): void => {
    if (level === depth) {
      const [start, end] = [band.xAt(place / 2 ** depth), band.xAt((place + 1) / 2 ** depth)];
      flatten(levels[level], end - start, band, column.fill(0));
      spread(column, start, end, ink);
      return;
    }
    for (const side of [0, 1]) {
      halve(levels[level], levels[level + 1], side === 1);
      descend(level + 1, 2 * place + side);
    }
  };
  descend(0, 0);
}

/** The ink of a narrow band by height. A line leaves as much as a stroke of its length would. */
function flatten(lines: Lines, width: number, band: Band, column: Float32Array): void {
  const { data, channels } = lines;
  const margin = (Math.max(1, band.thickness) - 1) / 2;
  for (let rise = -lines.steepest; rise <= lines.steepest; rise++) {
    const slot = lines.slot(rise);
    if (lines.from[slot] >= lines.to[slot]) continue;
    const top = Math.min(0, rise) - margin;
    const bottom = Math.max(0, rise) + 1 + margin;
    const density = (band.thickness * Math.sqrt(width * width + rise * rise)) / (bottom - top);
    for (let step = Math.floor(top); step < bottom; step++) {
      const weight = density * (Math.min(step + 1, bottom) - Math.max(step, top));
      const shift = (band.top + step) * channels;
      const first = Math.max(0, lines.from[slot] * channels + shift);
      const last = Math.min(column.length, lines.to[slot] * channels + shift);
      const source = lines.offset(rise, 0) - shift;
      for (let i = first; i < last; i++) column[i] += weight * data[source + i];
    }
  }
}

function spread(column: Float32Array, start: number, end: number, ink: Ink): void {
  const { data } = ink;
  for (let x = Math.max(0, Math.floor(start)); x < Math.min(end, ink.width); x++) {
    const share = (Math.min(x + 1, end) - Math.max(x, start)) / (end - start);
    const offset = x * column.length;
    for (let i = 0; i < column.length; i++) data[offset + i] += share * column[i];
  }
}
