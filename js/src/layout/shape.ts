/** Maps an axis's codes to points on screen, and back. Twin: figures/layout/axis_geometry.py. */

import type { BoxedSections } from "../model/boxes";
import { typed } from "../model/buffers";
import { type Column, codeOf, positionOf } from "../model/column";
import {
  type AxisShapeName,
  BUCKET_SHIFT,
  BUCKETS,
  type CurvePoint,
  LOW,
  MISSING,
  OVER,
  type SectionsWire,
  type Style,
  UNDER,
} from "../model/wire";
import { THEME } from "../theme";
import { cached, clamp, mix } from "../util";

/** What all the axes of a plot share. Lengths are CSS pixels; y runs down from a strip's top. */
export interface Frame {
  /** The y of the axes' top end, their length, and the height of the strip with its slots. */
  top: number;
  length: number;
  height: number;
  /** The gap width by which arcs and bundles are scaled. */
  reach: number;
  shape: AxisShapeName;
  arc: CurvePoint[];
  style: Style;
}

/** Where lines end on one side of a gap, by bucket of codes. Each x is relative to the axis. */
export interface Ends {
  x: Float32Array;
  y: Float32Array;
}

const STRAIGHT: CurvePoint[] = [
  [0, 0, 0],
  [1, 0, 1],
];

/** Interpolates the point of a curve at which its ascending coordinate `by` equals `value`. */
function interpolateCurve(curve: CurvePoint[], by: 0 | 2, value: number): number[] {
  let next = 1;
  while (next < curve.length - 1 && curve[next][by] < value) next++;
  const [from, to] = [curve[next - 1], curve[next]];
  const share = clamp((value - from[by]) / (to[by] - from[by]) || 0, 0, 1);
  return from.map((start, i) => mix(start, to[i], share));
}

/**
 * Returns a frame with space for the slots that hold the columns' missing and out-of-range values.
 * Its axes are straight by default. Twin: `frame_for` in figures/layout/axes.py.
 */
export function frameFor(
  columns: Column[],
  height: number,
  rest: Pick<Frame, "style"> & Partial<Pick<Frame, "reach" | "shape" | "arc">>,
): Frame {
  const edge = THEME.panel.stripEdge;
  const above = columns.some(({ axis }) => axis.under || axis.over) ? rest.style.slotOffset : 0;
  const below = columns.some(({ axis }) => axis.missing) ? -rest.style.missingHeight : above;
  const length = Math.max(10, Math.floor((height - 2 * edge) / (1 + above + below)));
  // Half a pixel in, so that a row at either end is one crisp line.
  const top = edge + Math.round(above * length) - 0.5;
  return { reach: 0, shape: "straight", arc: [], ...rest, top, length, height };
}

/**
 * One column's axis on screen, interpolated from the tables that Python sends. A "place" is the
 * code at which a row is drawn, which inside a category box differs from the code of its value.
 */
export class AxisGeometry {
  private tables = new Map<string, Ends>();
  private sectionOfRow: Uint8Array | null = null;
  private readonly curve: CurvePoint[];
  private readonly placedSections?: Pick<SectionsWire, "starts" | "points">;

  constructor(
    readonly column: Column,
    readonly flipped: boolean,
    readonly frame: Frame,
    readonly sections?: BoxedSections,
  ) {
    this.curve = frame.shape === "straight" ? STRAIGHT : frame.arc;
    this.placedSections = (column.boxes && sections?.boxed) ?? sections;
  }

  /**
   * Returns the [x, y] at which a value is marked. For a category with a box, that is its middle.
   */
  point(code: number): [number, number] {
    const box = code !== MISSING && this.column.boxes?.places[this.column.categoryAt(code)];
    return this.pointAt(box ? (box[0] + box[1]) / 2 : code);
  }

  /** Returns the [x, y] at which lines from the left meet the axis at a place. */
  pointAt(place: number): [number, number] {
    const { style } = this.frame;
    const [, x, y] = interpolateCurve(this.curve, 0, positionOf(place));
    if (place === MISSING) return this.place(x, style.missingHeight, false);
    const beyond = place >= OVER ? style.slotOffset : place < LOW ? -style.slotOffset : 0;
    return this.place(x, y + beyond, this.flipped);
  }

  /** Returns the x at which a line that arrives at `x` leaves. A double arc mirrors it. */
  leavingX(x: number): number {
    return this.frame.shape === "double-arc" ? -x : x;
  }

  /** Returns the code of the value that is drawn nearest to a y. */
  codeAt(y: number): number {
    const { column } = this;
    return column.boxes ? column.categoryCodes[this.boxAt(y)] : this.placeAt(y);
  }

  /** Returns the index of the category box nearest to a y. */
  boxAt(y: number): number {
    const [place, boxes] = [this.placeAt(y), this.column.boxes?.places ?? []];
    return boxes.findIndex(([, high], i) => 2 * place < high + (boxes[i + 1]?.[0] ?? Infinity));
  }

  /** Returns the place nearest to a y, on the axis or in an out-of-range slot at its ends. */
  placeAt(y: number): number {
    const { top, length, style } = this.frame;
    const down = (y - top) / length;
    const height = this.flipped ? down : 1 - down;
    if (height > 1 + style.slotOffset / 2 && this.column.axis.over) return OVER;
    if (height < -style.slotOffset / 2 && this.column.axis.under) return UNDER;
    return codeOf(interpolateCurve(this.curve, 2, height)[0]);
  }

  isInMissingSlot(y: number): boolean {
    const { top, length, style } = this.frame;
    const start = top + length * (1 + (style.slotOffset - style.missingHeight) / 2);
    return this.column.axis.missing > 0 && y > start;
  }

  /** Returns where a position within a section meets the bundling axis on the left. */
  bundlePoint(section: number, position: number): [number, number] {
    const points = this.placedSections?.points ?? [STRAIGHT];
    if (section >= points.length) {
      const x = Math.min(points[0][0][1], this.curve[0][1] * 1.2);
      return this.place(x, this.frame.style.missingHeight, false);
    }
    const [, x, y] = interpolateCurve(points[section], 0, position);
    return this.place(x, y, this.flipped);
  }

  /** Returns the bundling section of a place. Missing values are an extra, last section. */
  sectionAt(place: number): number {
    const starts = this.placedSections?.starts ?? [];
    return place === MISSING ? starts.length + 1 : starts.findLastIndex((s) => s <= place) + 1;
  }

  /** Returns each row's section: by its code, except for the rows that Python lists. */
  rowSections(): Uint8Array {
    if (!this.sectionOfRow && this.sections) {
      const { starts, oddRows, oddSections } = this.sections;
      const byCode = new Uint8Array(65536);
      for (const [i, start] of starts.entries()) byCode.fill(i + 1, start);
      byCode[MISSING] = starts.length + 1;
      const { codes } = this.column;
      const sections = new Uint8Array(codes.length);
      for (let row = 0; row < codes.length; row++) sections[row] = byCode[codes[row]];
      const odd = typed(Uint8Array, oddSections);
      for (const [i, row] of typed(Uint32Array, oddRows).entries()) sections[row] = odd[i];
      this.sectionOfRow = sections;
    }
    return this.sectionOfRow ?? new Uint8Array(this.column.codes.length);
  }

  /** Where lines from the left meet the axis. */
  get arriving(): Ends {
    return this.table("arriving", (first) => this.pointAt(first < LOW ? first : first + 8));
  }

  /** Where lines leave the axis to the right. */
  get leaving(): Ends {
    return this.frame.shape === "double-arc"
      ? this.mirror("leaving", this.arriving)
      : this.arriving;
  }

  /** Where lines meet the bundling axis on the left. */
  get bundleBefore(): Ends {
    return this.table("before", (first) =>
      this.bundlePoint(this.sectionAt(first && first + 15), positionOf(first + 8)),
    );
  }

  /** Where lines meet the bundling axis on the right. */
  get bundleAfter(): Ends {
    return this.mirror("after", this.bundleBefore);
  }

  private place(x: number, height: number, flipped: boolean): [number, number] {
    const { top, length, reach } = this.frame;
    return [x * reach, top + length * (flipped ? height : 1 - height)];
  }

  private mirror(name: string, { x, y }: Ends): Ends {
    return cached(this.tables, name, () => ({ x: x.map((offset) => -offset), y }));
  }

  private table(name: string, pointFrom: (firstCode: number) => [number, number]): Ends {
    return cached(this.tables, name, () => {
      const ends = { x: new Float32Array(BUCKETS), y: new Float32Array(BUCKETS) };
      for (let bucket = 0; bucket < BUCKETS; bucket++) {
        [ends.x[bucket], ends.y[bucket]] = pointFrom(bucket << BUCKET_SHIFT);
      }
      return ends;
    });
  }
}
