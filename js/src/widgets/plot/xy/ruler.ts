/** A column along one side of the XY plot. Figures have figures/layout/ruler.py. */

import { type Column, codeOf, positionOf } from "../../../model/column";
import { type Filter, HIGH, LOW, MISSING, OVER, type Span, UNDER } from "../../../model/wire";
import { scramble } from "../../../raster/threads";
import { THEME } from "../../../theme";
import { cached, clamp } from "../../../util";

const { missing: MISSING_MARGIN, slot: SLOT, pad: PAD, spread: SPREAD } = THEME.xy;
/** The greatest place. Places are two bytes, as codes are, so that a preview can sample them. */
const PLACES = 65535;

/** Two distances in pixels from the corner where the rulers meet, the lesser first. */
export type Interval = [number, number];

const sorted = (a: number, b: number): Interval => (a < b ? [a, b] : [b, a]);

/**
 * A scale from a column's codes to distances along one side of the plot. Missing values have a
 * margin at its start, and out-of-range values have one at either end.
 */
export class Ruler {
  /** The width of a category's band, or 0. */
  readonly band: number;
  private readonly start: number;
  private readonly low: number;
  private readonly high: number;
  private readonly placed = new WeakMap<Uint16Array, Uint16Array>();
  private readonly inPixels = new WeakMap<Uint16Array, Float32Array>();

  constructor(
    readonly column: Column,
    readonly side: number,
    readonly isFlipped: boolean,
    private readonly isUpright: boolean,
  ) {
    const { missing, under, over, categories } = column.axis;
    const pad = categories ? 0 : PAD;
    this.start = missing ? MISSING_MARGIN : 0;
    this.low = this.start + pad + (under ? SLOT : 0);
    this.high = side - pad - (over ? SLOT : 0);
    this.band = categories?.length ? (this.high - this.low) / categories.length : 0;
  }

  /** The codes that have a margin, and their labels. */
  get margins(): [code: number, label: string][] {
    const { missing, under, over } = this.column.axis;
    const all: [number, string][] = [
      [MISSING, "missing"],
      [UNDER, this.isUpright ? "below" : "<"],
      [OVER, this.isUpright ? "above" : ">"],
    ];
    return all.filter((_, i) => [missing, under, over][i]);
  }

  /** Convert a distance from the corner to a pixel coordinate of the square, or back. */
  toOrFromPixel(distance: number): number {
    return this.isUpright ? this.side - distance : distance;
  }

  /** Return a code's distance from the corner. */
  at(code: number): number {
    if (code === MISSING) return this.start / 2;
    if (code < LOW) return this.mirrored(this.start + SLOT / 2);
    if (code > HIGH) return this.mirrored(this.side - SLOT / 2);
    return this.mirrored(this.along(code));
  }

  /** Return the interval from one code to another, including any margin at its ends. */
  interval(low: number, high: number): Interval {
    const { start, side } = this;
    if (high === MISSING) return [0, start];
    const from = low < LOW ? start : low > HIGH ? side - SLOT : this.along(low);
    const to = high > HIGH ? side : high < LOW ? start + SLOT : this.along(high);
    return sorted(this.mirrored(from), this.mirrored(to));
  }

  /** Return the intervals that a filter passes. A category passes with its whole band. */
  passed({ spans, missing }: Filter): Interval[] {
    if (!spans.length && !missing) return [[0, this.side]];
    const found = spans.flatMap(({ low, high }): Interval[] => {
      if (!this.band) return [this.interval(low, high)];
      const centres = this.column.categoryCodes
        .filter((code) => low <= code && code <= high)
        .map((code) => this.at(code));
      const half = this.band / 2;
      return centres.length ? [[Math.min(...centres) - half, Math.max(...centres) + half]] : [];
    });
    return missing && this.start ? [...found, [0, this.start]] : found;
  }

  /** Return the filter that passes the interval between two distances. */
  filter(a: number, b: number): Filter {
    const [from, to] = sorted(a, b);
    const { column, start } = this;
    const [low, high] = sorted(this.codeAt(from), this.codeAt(to));
    const spans: Span[] = start && to < start ? [] : [{ low, high }];
    const missing = start > 0 && (from < start / 2 || !spans.length);
    return { name: column.name, spans, missing };
  }

  /** Return each row's coordinate, from 0 to `PLACES`, jittered within a band or a margin. */
  places(codes: Uint16Array = this.column.codes): Uint16Array {
    return cached(this.placed, codes, () => {
      const places = new Uint16Array(codes.length);
      const salt = this.isUpright ? 2 : 1;
      for (let row = 0; row < codes.length; row++) {
        const code = codes[row];
        const jitterWidth =
          code === MISSING ? SLOT : code < LOW || code > HIGH ? SLOT / 2 : this.band;
        const shift = jitterWidth && (jitterWidth * SPREAD * scramble(2 * row + salt)) / 2 ** 32;
        places[row] = (this.toOrFromPixel(this.at(code) + shift) / this.side) * PLACES;
      }
      return places;
    });
  }

  /** Convert places to pixel coordinates. */
  pixels(places: Uint16Array = this.places()): Float32Array {
    return cached(this.inPixels, places, () => {
      const pixels = new Float32Array(places.length);
      for (let i = 0; i < places.length; i++) pixels[i] = (places[i] * this.side) / PLACES;
      return pixels;
    });
  }

  private along(code: number): number {
    return this.low + positionOf(code) * (this.high - this.low);
  }

  private mirrored(distance: number): number {
    return this.isFlipped ? this.start + this.side - distance : distance;
  }

  private codeAt(distance: number): number {
    const { column, start, side, low, high } = this;
    const at = this.mirrored(clamp(distance, start, side));
    if (column.axis.under && at < start + SLOT) return UNDER;
    if (column.axis.over && at > side - SLOT) return OVER;
    const code = codeOf((at - low) / (high - low));
    return this.band ? column.categoryCodes[column.categoryAt(code)] : code;
  }
}
