/** The geometry of the lines in one strip. Twin: figures/layout/axis_geometry.py. */

import type { AxisGeometry, Ends } from "../../layout/shape";
import { BUCKET_SHIFT, BUCKETS, type LineStyle } from "../../model/wire";
import { rowPlaces } from "./ends";
import type { Gap } from "./source";

const DASH = 40;

/** The gap between two axes, or the horizontal links within one axis's double arc. */
export interface Strip {
  left: AxisGeometry;
  /** The same object as `left` in a strip of links. */
  right: AxisGeometry;
  /** The distance between the axes, in CSS pixels. */
  width: number;
  lines: LineStyle;
}

/** Segments that depend on one column alone. `from` and `to` are offsets from `origin`. */
export interface Fan {
  codes: Uint16Array;
  origin: number;
  from: Ends;
  to: Ends;
}

export const isLink = (strip: Strip): boolean => strip.left === strip.right;

/** Returns the ends of the links within a double arc, or of short dashes on a lone axis. */
function linkEnds({ left }: Strip): [Ends, Ends] {
  if (left.frame.shape === "double-arc") return [left.arriving, left.leaving];
  const { x, y } = left.arriving;
  return [
    { x: x.map((offset) => offset - DASH), y },
    { x: x.map((offset) => offset + DASH), y },
  ];
}

const isBundled = (strip: Strip): boolean => strip.lines === "bundled" || strip.lines === "ribbons";

/** Returns the ends of the chords: the parts of the lines that depend on both columns. */
export function chordEnds(strip: Strip): [Ends, Ends] {
  const { left, right } = strip;
  return isBundled(strip) ? [left.bundleAfter, right.bundleBefore] : [left.leaving, right.arriving];
}

/** Returns the parts that depend on one column: links, or the segments to a bundling axis. */
export function fans(strip: Strip, gap: Pick<Gap, "left" | "right">): Fan[] {
  const { left, right, width } = strip;
  const codes = gap.left;
  if (isLink(strip)) {
    const [from, to] = linkEnds(strip);
    return [{ codes, origin: 0, from, to }];
  }
  if (!isBundled(strip)) return [];
  return [
    { codes, origin: 0, from: left.leaving, to: left.bundleAfter },
    { codes: gap.right, origin: width, from: right.bundleBefore, to: right.arriving },
  ];
}

/** Returns the minimum and maximum x at which the strip draws. */
export function extent(strip: Strip): [number, number] {
  const [start, end] = isLink(strip) ? linkEnds(strip) : [strip.left.leaving, strip.right.arriving];
  // An arc is farthest from its axis at its ends, which the first bucket shares.
  return [Math.min(0, start.x[0]), strip.width + Math.max(0, end.x[0], end.x[BUCKETS / 2])];
}

/** Maps x to the coordinate in which the strip's chords are straight, 0 to 1 across its extent. */
export interface Warp {
  at(x: number): number;
  inverse(share: number): number;
}

export function warpOf(strip: Strip): Warp {
  const [start, end] = extent(strip);
  const size = end - start;
  if (strip.lines !== "curved") {
    return { at: (x) => (x - start) / size, inverse: (share) => start + share * size };
  }
  return {
    at: (x) => (1 - Math.cos((Math.PI * (x - start)) / size)) / 2,
    inverse: (share) => start + (size * Math.acos(1 - 2 * share)) / Math.PI,
  };
}

/** Appends a chord to `into` as x, y, x, y, ...: two points, or enough to look curved. */
export function chord(strip: Strip, warp: Warp, ends: number[], into: number[]): number[] {
  const [x0, y0, x1, y1] = ends;
  into.push(x0, y0);
  if (strip.lines === "curved") {
    const pieces = strip.width > 160 ? 32 : 20;
    const start = warp.at(x0);
    const rise = (y1 - y0) / (warp.at(x1) - start);
    for (let piece = 1; piece < pieces; piece++) {
      const x = x0 + ((x1 - x0) * piece) / pieces;
      into.push(x, y0 + rise * (warp.at(x) - start));
    }
  }
  into.push(x1, y1);
  return into;
}

/** Returns one row's whole path through a strip, as x, y, x, y, ... */
export function rowPath(strip: Strip, row: number): number[] {
  const { left, right } = rowPlaces(strip);
  const [a, b] = [left[row] >> BUCKET_SHIFT, right[row] >> BUCKET_SHIFT];
  const { leaving } = strip.left;
  if (isLink(strip)) return linkEnds(strip).flatMap(({ x, y }) => [x[a], y[a]]);
  const [from, to] = chordEnds(strip);
  const last = strip.right.arriving;
  const middle = [from.x[a], from.y[a], strip.width + to.x[b], to.y[b]];
  const path = chord(strip, warpOf(strip), middle, [leaving.x[a], leaving.y[a]]);
  return [...path, strip.width + last.x[b], last.y[b]];
}

/** Returns a row's path through strips at their x's. In a box it joins its entry to its exit. */
export function rowLine(placed: { x: number; strip: Strip }[], row: number): number[] {
  const isWithinBox = (strip: Strip): boolean =>
    placed.length > 1 && isLink(strip) && Boolean(strip.left.column.boxes);
  return placed.flatMap(({ x, strip }) =>
    isWithinBox(strip) ? [] : rowPath(strip, row).map((v, i) => (i % 2 ? v : v + x)),
  );
}
