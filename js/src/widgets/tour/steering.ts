/** Geodesics and manual rotations for the tour, as in geometry/steering.py. */

export type Vector = number[];
/** A p x 2 projection, as its two columns. */
export type Basis = [Vector, Vector];
/** A rotation by an angle in the plane of two unit vectors, given in rotated coordinates. */
export type PlaneRotation = [u: Vector, v: Vector, angle: number];

/** The distance in radians below which two planes count as the same. */
export const ARRIVED = 1e-6;
const EPSILON = 1e-9;

export const dot = (a: Vector, b: ArrayLike<number>): number =>
  a.reduce((sum, value, j) => sum + value * b[j], 0);
const mix = (s: number, a: Vector, t: number, b: Vector): Vector =>
  a.map((value, j) => s * value + t * b[j]);
const norm = (a: Vector): number => Math.hypot(...a);
/** Normalise a vector, or return `otherwise` if it has no length. */
const unit = (a: Vector, otherwise: Vector): Vector =>
  norm(a) > EPSILON ? mix(1 / norm(a), a, 0, a) : otherwise;
const padded = (a: Vector, length: number): Vector => Array.from({ length }, (_, j) => a[j] ?? 0);

/** Return the first two columns of a flat matrix of `p` rows. */
export const basisOf = (flat: ArrayLike<number>, p: number): Basis =>
  [0, 1].map((k) => Array.from({ length: p }, (_, j) => flat[(j * flat.length) / p + k])) as Basis;

/** The shortest path from one plane to another, with no spin within the screen. */
export class Geodesic {
  readonly length: number;
  /** For each principal angle: a direction on screen, and the data direction it rotates towards. */
  private readonly principalAngles: { own: Vector; towards: Vector; angle: number }[];

  constructor(
    private readonly start: Basis,
    end: Basis,
  ) {
    const onScreen = (direction: Vector): Vector => start.map((axis) => dot(axis, direction));
    const [x, y] = end.map(onScreen);
    const tilt = Math.atan2(2 * dot(x, y), dot(x, x) - dot(y, y)) / 2;
    const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
    const principal = [mix(cos, end[0], sin, end[1]), mix(-sin, end[0], cos, end[1])];
    const projected = principal.map(onScreen);
    const [a, b] = unit(projected[0], [1, 0]);
    const screen = [[a, b], dot([-b, a], projected[1]) >= 0 ? [-b, a] : [b, -a]];
    this.principalAngles = screen.map((own, i) => {
      const out = mix(1, principal[i], -1, this.toDataSpace(projected[i]));
      const towards = unit(out, padded([], out.length));
      return { own, towards, angle: Math.atan2(norm(out), norm(projected[i])) };
    });
    this.length = norm(this.principalAngles.map(({ angle }) => angle));
  }

  /** Return the basis at a share of the path, from 0 to 1. */
  basisAt(share: number): Basis {
    let basis = this.start;
    for (const { own, towards, angle } of this.principalAngles) {
      const [shrink, sine] = [Math.cos(share * angle) - 1, Math.sin(share * angle)];
      const change = mix(shrink, this.toDataSpace(own), sine, towards);
      basis = basis.map((axis, k) => mix(1, axis, own[k], change)) as Basis;
    }
    return basis;
  }

  /** Return the rotations that move `rotation`, which shows the start, up to `radians` along. */
  rotations(rotation: Float64Array, radians: number): PlaneRotation[] {
    const p = this.start[0].length;
    return this.principalAngles.map(({ own, towards, angle }) => [
      padded(own, p),
      towards.map((_, k) => towards.reduce((sum, w, j) => sum + w * rotation[j * p + k], 0)),
      angle * Math.min(1, radians / this.length),
    ]);
  }

  /** Convert a direction on screen to one in the space of the columns. */
  private toDataSpace([x, y]: Vector): Vector {
    return mix(x, this.start[0], y, this.start[1]);
  }
}

/** Return the least rotation, in the first `free` coordinates, that points `row` at (x, y). */
export function aiming(row: Vector, x: number, y: number, free: number): PlaneRotation {
  const [now, reach, p] = [unit(row, row), Math.hypot(x, y), row.length];
  const depth = unit(now.slice(2), padded([1], p - 2));
  const wanted =
    reach < 1 && free > 2
      ? [x, y, ...depth.map((share) => share * Math.sqrt(1 - reach ** 2))]
      : padded(unit([x, y], now.slice(0, 2)), p);
  const perpendicular = mix(1, wanted, -dot(now, wanted), now);
  // For opposite directions any plane would do; this one stays on screen.
  const around = padded([-now[1], now[0]], p);
  return [now, unit(perpendicular, around), -Math.atan2(norm(perpendicular), dot(now, wanted))];
}
