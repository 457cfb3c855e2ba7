/** An orthographic view of the floor. With no perspective, axes stay upright and walls stay flat. */
import { LOOK } from "../look";
import type { Settings } from "../model/wire";

/** `axisLength` is in radii of the floor. The sides are margins in pixels. */
const { axisLength, mostStretch, side, top, bottom } = LOOK.camera;

export interface Foot {
  x: number;
  y: number;
  /** Greater is farther. */
  depth: number;
}

export interface Projection {
  feet: Foot[];
  /** Of an axis, on screen. */
  length: number;
}

export function project(
  points: [number, number][],
  camera: Pick<Settings, "azimuth" | "elevation" | "zoom">,
  width: number,
  height: number,
  pan: number[],
): Projection {
  const [turn, tilt] = [camera.azimuth, camera.elevation].map((angle) => (angle * Math.PI) / 180);
  const across = points.map(([x, y]) => x * Math.cos(turn) - y * Math.sin(turn));
  const depths = points.map(([x, y]) => x * Math.sin(turn) + y * Math.cos(turn));
  const ups = depths.map((depth) => depth * Math.sin(tilt));
  const rise = axisLength * Math.cos(tilt);
  const [left, right] = [Math.min(...across), Math.max(...across)];
  const [low, high] = [Math.min(...ups), Math.max(...ups) + rise];
  const room = [width - 2 * side, height - top - bottom];
  const widest = room[0] / Math.max(0.5, right - left);
  const fitting = Math.min(widest, room[1] / Math.max(0.5, high - low));
  // Seen from the side, the floor is stretched into the spare width.
  const stretch = 1 + (Math.min(mostStretch, widest / fitting) - 1) * Math.cos(tilt);
  const scale = camera.zoom * fitting;
  const middle = [width / 2 + pan[0], top + room[1] / 2 + pan[1]];
  const feet = depths.map((depth, i) => ({
    x: middle[0] + (across[i] - (left + right) / 2) * scale * stretch,
    y: middle[1] - (ups[i] - (low + high) / 2) * scale,
    depth,
  }));
  return { feet, length: rise * scale };
}

/** Whether one upright thing, between two feet, is behind another where they overlap on screen. */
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

/** Places in `things` from back to front. Sorting by middles would misplace long walls. */
export function backToFront(things: Foot[][]): number[] {
  const order: number[] = [];
  const seen = new Set<number>();
  const visit = (place: number): void => {
    if (seen.has(place)) return;
    seen.add(place);
    for (const [other, thing] of things.entries()) if (isBehind(thing, things[place])) visit(other);
    order.push(place);
  };
  for (const place of things.keys()) visit(place);
  return order;
}
