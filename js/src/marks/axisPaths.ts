/** The outlines of an axis's parts, as SVG paths around x = 0. */

import { pathThrough } from "../dom/elements";
import type { AxisGeometry } from "../layout/shape";
import { codeOf } from "../model/column";
import { BUCKET_SHIFT, HIGH, LOW, MISSING, OVER, UNDER } from "../model/wire";
import type { Layer } from "../raster/rows/layers";
import { THEME } from "../theme";
import { clamp, mix } from "../util";

export const BOX_HALF_WIDTH = 5.5;

export const circlePath = (x: number, y: number, r: number): string =>
  `M${x - r},${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

function pointsAlong(shape: AxisGeometry, low: number, high: number): [number, number][] {
  const pieces = shape.frame.shape === "straight" ? 1 : 24;
  return Array.from({ length: pieces + 1 }, (_, i) => shape.pointAt(mix(low, high, i / pieces)));
}

/** Return the x factors to draw an axis with: a double arc is also drawn mirrored. */
const sidesOf = ({ frame }: AxisGeometry): number[] =>
  frame.shape === "double-arc" ? [1, -1] : [1];

export function spinePath(shape: AxisGeometry): string {
  const points = pointsAlong(shape, LOW, HIGH);
  return sidesOf(shape)
    .map((side) => pathThrough(points.flatMap(([x, y]) => [side * x, y])))
    .join("");
}

/** Return a band around the axis between two places, `extra` pixels longer at each end. */
export function bandPath(
  shape: AxisGeometry,
  low: number,
  high: number,
  half: number,
  extra = 0,
): string {
  const points = pointsAlong(shape, low, high).sort((a, b) => a[1] - b[1]);
  const [first, last] = [points[0], points[points.length - 1]];
  const padding = Math.max(extra, 3 - (last[1] - first[1]) / 2);
  const outline = [[first[0], first[1] - padding], ...points, [last[0], last[1] + padding]];
  const left = outline.flatMap(([x, y]) => [x - half, y]);
  const right = outline.reverse().flatMap(([x, y]) => [shape.leavingX(x) + half, y]);
  return `${pathThrough([...left, ...right])}Z`;
}

/** Return a box between two places. A double arc splits it in two. */
export function boxPath(shape: AxisGeometry, from: number, to: number): string {
  const points = pointsAlong(shape, from, to);
  const inner = shape.frame.shape === "double-arc" ? 0 : BOX_HALF_WIDTH;
  const outline = (side: number): number[] => [
    ...points.flatMap(([x, y]) => [side * (x - BOX_HALF_WIDTH), y]),
    ...points.toReversed().flatMap(([x, y]) => [side * (x + inner), y]),
  ];
  return sidesOf(shape)
    .map((side) => `${pathThrough(outline(side))}Z`)
    .join("");
}

/** Return a ring for missing values, and an arrowhead for the rows past each end. */
export function slotsPath(shape: AxisGeometry): string {
  const { missing, under, over } = shape.column.axis;
  const marks = (code: number, mark: string): string => {
    const [x, y] = shape.point(code);
    return [...new Set([x, shape.leavingX(x)])].map((each) => `M${each},${y}${mark}`).join("");
  };
  const arrow = (isUp: boolean): string => (isUp ? "m-4 3 4-7 4 7z" : "m-4-3 4 7 4-7z");
  return (
    (missing ? marks(MISSING, "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0") : "") +
    (under ? marks(UNDER, arrow(shape.flipped)) : "") +
    (over ? marks(OVER, arrow(!shape.flipped)) : "")
  );
}

/** Return each bar's first and last code. Each category gets a bar to itself. */
function histogramBins(shape: AxisGeometry): [number, number][] {
  const count = shape.column.axis.categories?.length || THEME.axis.histogramBins;
  return Array.from({ length: count }, (_, i) => [codeOf(i / count), codeOf((i + 1) / count)]);
}

/** Count a layer's rows in each histogram bin or category. */
export function binCounts(shape: AxisGeometry, layer: Layer): number[] {
  const { column } = shape;
  const rows = layer.source.axis?.(layer, column) ?? { layer, codes: column.codes, scale: 1 };
  const sums = rows.layer.tally(rows.codes);
  return histogramBins(shape).map(([low, high]) => {
    const end = (high >> BUCKET_SHIFT) + Number(high === HIGH);
    let count = 0;
    for (let bucket = low >> BUCKET_SHIFT; bucket < end; bucket++)
      count += sums[bucket * rows.layer.channels];
    return Math.round(count * rows.scale);
  });
}

/** Return the bars of all rows and of the selected ones, on one scale, up to `longest` pixels. */
export function histogramPaths(
  shape: AxisGeometry,
  all: Layer,
  selected: Layer,
  longest: number,
): string[] {
  const counts = [all, selected].map((layer) => binCounts(shape, layer));
  const most = Math.max(1, ...counts[0]);
  const offset = shape.column.boxes ? BOX_HALF_WIDTH : 0;
  const bar = (count: number, [low, high]: [number, number]): string => {
    const [x, y] = shape.pointAt((low + high) / 2);
    const span = Math.abs(shape.pointAt(low)[1] - shape.pointAt(high)[1]);
    const half = clamp(span / 2 - 0.5, 0.5, THEME.axis.mostBarHalfHeight);
    const length = Math.max(1, (count / most) * longest);
    return count
      ? `M${shape.leavingX(x) + offset},${y - half}h${length}v${2 * half}h${-length}z`
      : "";
  };
  const bins = shape.column.boxes?.places ?? histogramBins(shape);
  return counts.map((each) => each.map((count, i) => bar(count, bins[i])).join(""));
}
