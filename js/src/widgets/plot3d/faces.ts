/** Hit testing and occlusion for the walls of the 3D plot. */
import { clamp, mix } from "../../util";
import type { Foot, Point } from "./camera";
import type { Viewport } from "./viewport";

/** A pointer within this many pixels of a wall's line on the floor counts as on the wall. */
const REACH = 6;

/** A wall on screen: its axes from left to right, and its outline down to the floor. */
interface Face {
  names: string[];
  outline: Point[];
}

/** The walls' outlines on screen. Walls and axes must be added from back to front. */
export class Faces {
  private readonly all: Face[] = [];
  private readonly wallsBehind = new Map<string, number>();

  get nearest(): Face | undefined {
    return this.all.at(-1);
  }

  addWall(names: string[], a: Foot, b: Foot, { length, drop }: Viewport): void {
    const floor = [a, b].map(({ x, y }): Point => [x, y + drop]);
    const top = [b, a].map(({ x, y }): Point => [x, y - length]);
    this.all.push({ names: a.x <= b.x ? names : names.toReversed(), outline: [...floor, ...top] });
  }

  addAxis(name: string): void {
    this.wallsBehind.set(name, this.all.length);
  }

  /** Return the nearest wall under a point, or else one whose line on the floor is close by. */
  at(x: number, y: number): Face | undefined {
    const { all } = this;
    return (
      all.findLast((face) => covers(face, x, y)) ?? all.findLast((face) => isNearBase(face, x, y))
    );
  }

  /** Count the walls in front of a point of an axis. */
  before(name: string, x: number, y: number): number {
    const nearer = this.all.slice(this.wallsBehind.get(name));
    return nearer.filter((face) => !face.names.includes(name) && covers(face, x, y)).length;
  }
}

function covers({ outline: [a, b, , top] }: Face, x: number, y: number): boolean {
  const share = (x - a[0]) / (b[0] - a[0]);
  const up = mix(a[1], b[1], share) - y;
  return share >= 0 && share <= 1 && up >= 0 && up <= a[1] - top[1];
}

function isNearBase({ outline: [a, b] }: Face, x: number, y: number): boolean {
  const [dx, dy, px, py] = [b[0] - a[0], b[1] - a[1], x - a[0], y - a[1]];
  const along = clamp((px * dx + py * dy) / (dx * dx + dy * dy), 0, 1);
  return Math.hypot(px - along * dx, py - along * dy) < REACH;
}
