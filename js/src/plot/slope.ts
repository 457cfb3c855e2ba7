/** Angular brushing: picking the lines between two axes by how steeply they rise. */
import type { AxisShape } from "../draw/shape";
import type { Store } from "../model/store";
import type { LinearBrush } from "../model/wire";
import { pathThrough } from "../ui/dom";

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
    const { weights, shift } = terms(shapes[i], right);
    const { top, length } = right.frame;
    const [x, y, width] = [(xs[i] + xs[i + 1]) / 2, top + length / 2, xs[i + 1] - xs[i]];
    return brushes
      .filter((brush) => JSON.stringify(brush.weights) === JSON.stringify(weights))
      .map(({ range }) => {
        const tips = range.map((end) => Math.atan2((shift - end) * length, width));
        const radius = Math.min(34, width / 2 - 4);
        const side = (sign: number): string =>
          `${pathThrough([x, y, ...tips.flatMap((a) => [x + sign * radius * Math.cos(a), y + sign * radius * Math.sin(a)])])}Z`;
        return side(1) + side(-1);
      });
  });
  return wedges.join("");
}
