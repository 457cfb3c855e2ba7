/** Computes the arrangement that results from moving or dragging an axis. */

import { type PanelLayout, spread } from "../../layout/axes";
import type { Arrangement } from "../../model/wire";
import { clamp } from "../../util";

export function movedBy({ order }: Arrangement, name: string, by: number): Partial<Arrangement> {
  const others = order.filter((other) => other !== name);
  return { order: others.toSpliced(clamp(order.indexOf(name) + by, 0, others.length), 0, name) };
}

/**
 * Return the changes for an axis dragged to `x`. With even spacing it snaps to the nearest
 * position; with uneven spacing it stays where it is put.
 */
export function draggedTo(
  start: Arrangement,
  layout: PanelLayout,
  name: string,
  x: number,
): Partial<Arrangement> {
  const { xs, first, last, leastGap } = layout;
  const from = start.order.indexOf(name);
  if (!start.positions) {
    const nearest = xs.reduce(
      (best, at, i) => (Math.abs(at - x) < Math.abs(xs[best] - x) ? i : best),
      from,
    );
    return movedBy(start, name, nearest - from);
  }
  const others = xs.toSpliced(from, 1);
  const index = others.filter((at) => at < x).length;
  const placed = spread(others.toSpliced(index, 0, x), first, last, leastGap);
  const positions = placed.map((at) =>
    clamp(Number(((at - first) / (last - first)).toFixed(4)), 0, 1),
  );
  return { ...movedBy(start, name, index - from), positions };
}

/** Return the changes that set an order, evenly spaced. */
export const withOrder = (order: string[]): Partial<Arrangement> => ({ order, positions: null });
