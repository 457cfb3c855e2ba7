/** Angular brushing: picking the lines between two axes by how steeply they rise. */

import { pathThrough } from "../../dom/elements";
import { spanPlaces } from "../../interact/brushing";
import type { AxisShape } from "../../layout/shape";
import { codeOf, positionOf } from "../../model/column";
import type { Store } from "../../model/store";
import type { LinearBrush } from "../../model/wire";

/** In pixels. The wedges of thin boxes would run together. */
const LEAST_WEDGE_PITCH = 28;

/** A flipped axis shows 1 - position, which turns its weight over and shifts the sum. */
function terms(left: AxisShape, right: AxisShape): { weights: [string, number][]; shift: number } {
  const [a, b] = [left, right].map(({ flipped }) => (flipped ? -1 : 1));
  const weights: [string, number][] = [
    [left.column.name, -a],
    [right.column.name, b],
  ];
  return { weights, shift: (b - a) / 2 };
}

/** `rises` are in axis heights; null takes the brush away. */
export function brushSlope(
  store: Store,
  left: AxisShape,
  right: AxisShape,
  rises: number[] | null,
  gesture?: string,
): void {
  const { weights, shift } = terms(left, right);
  const label = `slope ${left.column.name} → ${right.column.name}`;
  const ends = rises?.map((rise) => Number((rise + shift).toFixed(4)));
  const brushes: LinearBrush[] = ends ? [{ label, weights, range: [ends[0], ends[1]] }] : [];
  store.send({ type: "linear", label, brushes }, gesture);
}

/** A wedge in each gap that has a slope brush, opening between the slopes that pass. */
export function wedgesPath(brushes: LinearBrush[], shapes: AxisShape[], xs: number[]): string {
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

/** From a point, between the lines that drop by so much over a width. */
function wedge(x: number, y: number, width: number, drops: number[], radius: number): string {
  const tips = drops
    .map((drop) => Math.atan2(drop, width))
    .flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
  return `${pathThrough([x, y, ...tips])}Z`;
}

/**
 * A slope is between categories' even positions, which boxes do not keep. So no one wedge is true,
 * and each box gets its own, aimed at the part of the other axis that passes.
 */
function boxWedges(
  own: AxisShape,
  other: AxisShape,
  rises: number[],
  x: number,
  width: number,
): string[] {
  const turned = ({ flipped }: AxisShape, at: number): number => (flipped ? 1 - at : at);
  let last = Infinity;
  return own.column.categoryCodes.flatMap((code) => {
    const ends = rises.map((rise) => turned(other, turned(own, positionOf(code)) + rise));
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const places = spanPlaces(other, { low: codeOf(low), high: codeOf(high) });
    if (high < 0 || low > 1 || !places.length) return [];
    const [offset, y] = own.point(code);
    if (Math.abs(y - last) < LEAST_WEDGE_PITCH) return [];
    last = y;
    const drops = places.map((place) => other.pointAt(place)[1] - y);
    const start = x + (width > 0 ? own.leavingX(offset) : offset);
    return wedge(start, y, width, drops, Math.min(44, Math.abs(width) / 2));
  });
}
