/** A column as two-byte codes, and conversions between codes, positions and values. */
import { clamp, interpolateTable, uniqueId } from "../util";
import type { Boxes } from "./boxes";
import { typed } from "./buffers";
import { type AxisWire, type ColumnWire, HIGH, LOW, MISSING, OVER, UNDER } from "./wire";

/** Convert a code to a position on its axis, from 0 to 1. */
export const positionOf = (code: number): number => clamp((code - LOW) / (HIGH - LOW), 0, 1);
/** Convert a position on an axis, from 0 to 1, to a code. */
export const codeOf = (position: number): number =>
  Math.round(LOW + clamp(position, 0, 1) * (HIGH - LOW));

/** A column that has an axis: its scale, its ticks and a code for each row. */
export class Column {
  readonly id = uniqueId();
  readonly isCategory: boolean;

  constructor(
    readonly name: string,
    readonly kind: ColumnWire["kind"],
    readonly axis: AxisWire,
    readonly codes: Uint16Array = typed(Uint16Array, axis.codes),
    /** Set only while the categories are drawn as boxes. */
    readonly boxes?: Boxes,
  ) {
    this.isCategory = kind === "category" || kind === "text";
  }

  withBoxes(boxes: Boxes): Column {
    return new Column(this.name, this.kind, this.axis, this.codes, boxes);
  }

  /** The code of each category, from bottom to top; empty for other columns. */
  get categoryCodes(): number[] {
    return (this.axis.categories ?? []).map((_, i, all) => codeOf((i + 0.5) / all.length));
  }

  /** Return the index of the category whose band holds a code. */
  categoryAt(code: number): number {
    const count = this.axis.categories?.length ?? 1;
    return Math.min(count - 1, Math.floor(positionOf(code) * count));
  }

  /** Format the value at a code, with no more digits than a code can resolve. */
  textAt(code: number): string {
    const { categories, stops, ends } = this.axis;
    if (code === MISSING) return "missing";
    if (categories) return categories[this.categoryAt(code)];
    if (!stops || !ends) return "…";
    if (code === UNDER) return `< ${ends[0]}`;
    if (code >= OVER) return `> ${ends[1]}`;
    if (code <= LOW || code >= HIGH) return ends[code <= LOW ? 0 : 1];
    const index = positionOf(code) * (stops.length - 1);
    const value = valueAt(stops, code);
    const first = Math.min(Math.floor(index), stops.length - 2);
    const resolution = ((stops[first + 1] / 1000 - stops[first] / 1000) * (stops.length - 1)) / 2;
    if (this.kind === "time") return timeText(value, resolution, /[+-]\d\d:\d\d$/.test(ends[0]));
    return this.kind === "duration" ? durationText(value) : rounded(value, resolution);
  }
}

/** Return the value at a code, interpolated between an axis's stops. */
export function valueAt(stops: number[], code: number): number {
  const index = positionOf(code) * (stops.length - 1);
  return stops.length === 2 ? between(stops, index) : interpolateTable(stops, index);
}

/** Interpolate linearly, in a form that does not overflow on the widest range of floats. */
const between = ([low, high]: number[], share: number): number => low * (1 - share) + high * share;

function rounded(value: number, resolution: number): string {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.ceil(Math.log10(resolution)) + 1;
  return String(Number(value.toPrecision(clamp(digits || 1, 1, 17))));
}

function timeText(milliseconds: number, resolution: number, isZoned: boolean): string {
  const date = new Date(milliseconds);
  if (Number.isNaN(date.getTime())) return "…";
  const length = resolution > 2e7 ? 10 : resolution > 2e4 ? 16 : resolution > 500 ? 19 : 23;
  return date.toISOString().slice(0, length).replace("T", " ") + (isZoned ? " UTC" : "");
}

function durationText(milliseconds: number): string {
  const units = Object.entries({ d: 864e5, h: 36e5, min: 6e4, s: 1e3, ms: 1, us: 1e-3 });
  const [unit, size] = units.find(([, ms]) => Math.abs(milliseconds) >= ms) ?? ["ns", 1e-6];
  return `${Number((milliseconds / size).toPrecision(4))}${unit}`;
}
