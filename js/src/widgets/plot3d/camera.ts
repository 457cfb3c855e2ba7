/** The orthographic camera. With no perspective, axes stay upright and walls stay flat. */

import type { Settings } from "../../model/wire";
import { THEME } from "../../theme";

/** `axisLength` and `floorMargin` are in radii of the floor, and `stalk` in lengths of an axis. */
const { axisLength, mostAxesAtFullLength, stalk, floorMargin, mostStretch, side } = THEME.standing;

export type Point = [x: number, y: number];

/** The lower end of an axis, which a stalk holds above the floor. */
export interface Foot {
  x: number;
  y: number;
  /** Greater is farther. */
  depth: number;
  /** From 0 for the farthest axis to 1 for the nearest. Seen from above, all are near. */
  nearness: number;
}

/** The scene as the camera sees it. */
export interface Projection {
  feet: Foot[];
  /** The length of an axis on screen. */
  length: number;
  /** Project a point of the floor to the screen. */
  onFloor(point: Point): Point;
}

/** The part of the picture that the titles leave for the scene, in pixels. */
export interface PlotArea {
  width: number;
  top: number;
  bottom: number;
}

/** Return the axis length for `count` axes. It shrinks for many, so near walls hide less. */
export const axisLengthFor = (count: number): number =>
  axisLength * Math.min(1, Math.sqrt(mostAxesAtFullLength / count));

/** Project the axes that stand at `points` on the floor, fitted to the plot area and zoomed. */
export function project(
  points: Point[],
  camera: Pick<Settings, "azimuth" | "elevation" | "zoom">,
  { width, top, bottom }: PlotArea,
  pan: number[],
): Projection {
  const [azimuth, tilt] = [camera.azimuth, camera.elevation].map(
    (angle) => (angle * Math.PI) / 180,
  );
  const acrossOf = ([x, y]: Point): number => x * Math.cos(azimuth) - y * Math.sin(azimuth);
  const depthOf = ([x, y]: Point): number => x * Math.sin(azimuth) + y * Math.cos(azimuth);
  const [across, depths] = [points.map(acrossOf), points.map(depthOf)];
  const [near, far] = [Math.min(...depths), Math.max(...depths)];
  const rise = axisLengthFor(points.length) * Math.cos(tilt);
  const [left, right] = [Math.min(...across) - floorMargin, Math.max(...across) + floorMargin];
  const rim = floorMargin * Math.sin(tilt);
  const low = near * Math.sin(tilt) - rim;
  const high = far * Math.sin(tilt) + Math.max(rim, rise * (1 + stalk));
  const widest = (width - 2 * side) / Math.max(0.5, right - left);
  const fitting = Math.min(widest, Math.max(1, bottom - top) / Math.max(0.5, high - low));
  // Seen from the side, the floor is stretched into the spare width.
  const stretch = 1 + (Math.min(mostStretch, widest / fitting) - 1) * Math.cos(tilt);
  const scale = camera.zoom * fitting;
  const onFloor = (point: Point): Point => [
    width / 2 + pan[0] + (acrossOf(point) - (left + right) / 2) * scale * stretch,
    (top + bottom) / 2 + pan[1] - (depthOf(point) * Math.sin(tilt) - (low + high) / 2) * scale,
  ];
  const feet = points.map(onFloor).map(([x, y], i) => ({
    x,
    y: y - stalk * rise * scale,
    depth: depths[i],
    nearness: 1 - (Math.cos(tilt) * (depths[i] - near)) / Math.max(1, far - near),
  }));
  return { feet, length: rise * scale, onFloor };
}

/** Return whether one wall or axis, given by two feet, is behind another where they overlap. */
function isBehind(one: Foot[], other: Foot[]): boolean {
  const from = Math.max(Math.min(one[0].x, one[1].x), Math.min(other[0].x, other[1].x));
  const to = Math.min(Math.max(one[0].x, one[1].x), Math.max(other[0].x, other[1].x));
  if (from > to) return false;
  const depthOf = ([a, b]: Foot[]): number =>
    a.depth + (b.depth - a.depth) * (((from + to) / 2 - a.x) / (b.x - a.x) || 0);
  const farther = depthOf(one) - depthOf(other);
  // An axis is in front of its own walls.
  return Math.abs(farther) < 1e-9 ? one[0] !== one[1] && other[0] === other[1] : farther > 0;
}

/**
 * Return the indices of walls and axes from back to front, by a topological sort. Sorting by their
 * midpoints would misplace long walls.
 */
export function backToFront(items: Foot[][]): number[] {
  const order: number[] = [];
  const visited = new Set<number>();
  const visit = (index: number): void => {
    if (visited.has(index)) return;
    visited.add(index);
    for (const [other, item] of items.entries()) if (isBehind(item, items[index])) visit(other);
    order.push(index);
  };
  for (const index of items.keys()) visit(index);
  return order;
}
