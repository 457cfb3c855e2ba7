/** Angular brushing: picking the lines between two axes by how steeply they rise. */

import { pathThrough } from "../../dom/elements";
import { spanPlaces } from "../../interact/brushing";
import type { AxisGeometry } from "../../layout/shape";
import { codeOf, positionOf } from "../../model/column";
import type { Store } from "../../model/store";
import type { LinearBrush } from "../../model/wire";

/** The least spacing of wedges, in pixels. Those of thin boxes would otherwise run together. */
const MIN_WEDGE_PITCH = 28;

/**
 * Express a line's rise as a weighted sum of its two positions, less `shift`. A flipped axis shows
 * 1 - position, which negates its weight and shifts the sum.
 */
function terms(
  left: AxisGeometry,
  right: AxisGeometry,
): { weights: [string, number][]; shift: number } {
  const [a, b] = [left, right].map(({ flipped }) => (flipped ? -1 : 1));
  const weights: [string, number][] = [
    [left.column.name, -a],
    [right.column.name, b],
  ];
  return { weights, shift: (b - a) / 2 };
}

/** Brush the lines whose rise, in axis heights, is within `rises`. Null removes the brush. */
export function brushSlope(
  store: Store,
  left: AxisGeometry,
  right: AxisGeometry,
  rises: number[] | null,
  gesture?: string,
): void {
  const { weights, shift } = terms(left, right);
  const label = `slope ${left.column.name} → ${right.column.name}`;
  const ends = rises?.map((rise) => Number((rise + shift).toFixed(4)));
  const brushes: LinearBrush[] = ends ? [{ label, weights, range: [ends[0], ends[1]] }] : [];
  store.send({ type: "linear", label, brushes }, gesture);
}

/** Return a path with wedges in each gap that has a slope brush, spanning the selected slopes. */
export function wedgesPath(brushes: LinearBrush[], shapes: AxisGeometry[], xs: number[]): string {
  const wedges = shapes.slice(1).flatMap((right, i) => {
    const left = shapes[i];
    const { weights, shift } = terms(left, right);
    const { top, length } = right.frame;
    const [x, y, width] = [(xs[i] + xs[i + 1]) / 2, top + length / 2, xs[i + 1] - xs[i]];
    const radius = Math.min(34, width / 2 - 4);
    return brushes
      .filter((brush) => JSON.stringify(brush.weights) === JSON.stringify(weights))
      .flatMap(({ range }) => {
        const rises = range.map((end) => end - shift);
        if (left.column.boxes) return boxWedges(left, right, rises, xs[i], width);
        if (right.column.boxes)
          return boxWedges(right, left, [-rises[1], -rises[0]], xs[i + 1], -width);
        const drops = rises.map((rise) => -rise * length);
        return [1, -1].map((side) => wedge(x, y, width, drops, side * radius));
      });
  });
  return wedges.join("");
}

/** Return a triangle at (x, y), between the two lines that fall by `drops` over `width`. */
function wedge(x: number, y: number, width: number, drops: number[], radius: number): string {
  const tips = drops
    .map((drop) => Math.atan2(drop, width))
    .flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
  return `${pathThrough([x, y, ...tips])}Z`;
}

/**
 * Return a wedge for each box, aimed at the selected part of the other axis. Slopes are defined on
 * evenly spaced categories, and boxes are not evenly spaced, so no single wedge would be right.
 */
function boxWedges(
  own: AxisGeometry,
  other: AxisGeometry,
  rises: number[],
  x: number,
  width: number,
): string[] {
  const applyFlip = ({ flipped }: AxisGeometry, at: number): number => (flipped ? 1 - at : at);
  let last = Infinity;
  return own.column.categoryCodes.flatMap((code) => {
    const ends = rises.map((rise) => applyFlip(other, applyFlip(own, positionOf(code)) + rise));
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const places = spanPlaces(other, { low: codeOf(low), high: codeOf(high) });
    if (high < 0 || low > 1 || !places.length) return [];
    const [offset, y] = own.point(code);
    if (Math.abs(y - last) < MIN_WEDGE_PITCH) return [];
    last = y;
    const drops = places.map((place) => other.pointAt(place)[1] - y);
    const start = x + (width > 0 ? own.leavingX(offset) : offset);
    return wedge(start, y, width, drops, Math.min(44, Math.abs(width) / 2));
  });
}
