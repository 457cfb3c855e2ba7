/** Turning on purpose, as geometry/steering.py does. A basis is p x 2, as its two columns. */

export type Vector = number[];
export type Basis = [Vector, Vector];
/** Two unit vectors among the rotated coordinates, and how far to turn in their plane. */
export type Turn = [u: Vector, v: Vector, angle: number];

/** In radians. Planes that are nearer are the same. */
export const ARRIVED = 1e-6;
const NOTHING = 1e-9;

export const dot = (a: Vector, b: ArrayLike<number>): number =>
  a.reduce((sum, value, j) => sum + value * b[j], 0);
const mix = (s: number, a: Vector, t: number, b: Vector): Vector =>
  a.map((value, j) => s * value + t * b[j]);
const size = (a: Vector): number => Math.hypot(...a);
const unit = (a: Vector, otherwise: Vector): Vector =>
  size(a) > NOTHING ? mix(1 / size(a), a, 0, a) : otherwise;
const padded = (a: Vector, length: number): Vector => Array.from({ length }, (_, j) => a[j] ?? 0);

/** The first two columns of a flat matrix of `p` rows. */
export const basisOf = (flat: ArrayLike<number>, p: number): Basis =>
  [0, 1].map((k) => Array.from({ length: p }, (_, j) => flat[(j * flat.length) / p + k])) as Basis;

/** From one plane to another, with no spin within the screen. */
export class Geodesic {
  readonly length: number;
  /** A direction on screen, the direction among the columns that it turns to, and how far. */
  private readonly swings: { own: Vector; towards: Vector; angle: number }[];

  constructor(
    private readonly start: Basis,
    end: Basis,
  ) {
    const onScreen = (direction: Vector): Vector => start.map((axis) => dot(axis, direction));
    const [x, y] = end.map(onScreen);
    const tilt = Math.atan2(2 * dot(x, y), dot(x, x) - dot(y, y)) / 2;
    const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
    const principal = [mix(cos, end[0], sin, end[1]), mix(-sin, end[0], cos, end[1])];
    const seen = principal.map(onScreen);
    const [a, b] = unit(seen[0], [1, 0]);
    const screen = [[a, b], dot([-b, a], seen[1]) >= 0 ? [-b, a] : [b, -a]];
    this.swings = screen.map((own, i) => {
      const out = mix(1, principal[i], -1, this.among(seen[i]));
      const towards = unit(out, padded([], out.length));
      return { own, towards, angle: Math.atan2(size(out), size(seen[i])) };
    });
    this.length = size(this.swings.map(({ angle }) => angle));
  }

  basisAt(share: number): Basis {
    let basis = this.start;
    for (const { own, towards, angle } of this.swings) {
      const [shrink, sine] = [Math.cos(share * angle) - 1, Math.sin(share * angle)];
      const change = mix(shrink, this.among(own), sine, towards);
      basis = basis.map((axis, k) => mix(1, axis, own[k], change)) as Basis;
    }
    return basis;
  }

  /** What takes the `rotation` that shows the start at most `radians` along the way. */
  turns(rotation: Float64Array, radians: number): Turn[] {
    const p = this.start[0].length;
    return this.swings.map(({ own, towards, angle }) => [
      padded(own, p),
      towards.map((_, k) => towards.reduce((sum, w, j) => sum + w * rotation[j * p + k], 0)),
      angle * Math.min(1, radians / this.length),
    ]);
  }

  private among([x, y]: Vector): Vector {
    return mix(x, this.start[0], y, this.start[1]);
  }
}

/** The least turn, within the first `free` coordinates, that points a rotation's row at (x, y). */
export function aiming(row: Vector, x: number, y: number, free: number): Turn {
  const [now, reach, p] = [unit(row, row), Math.hypot(x, y), row.length];
  const depth = unit(now.slice(2), padded([1], p - 2));
  const wanted =
    reach < 1 && free > 2
      ? [x, y, ...depth.map((share) => share * Math.sqrt(1 - reach ** 2))]
      : padded(unit([x, y], now.slice(0, 2)), p);
  const aside = mix(1, wanted, -dot(now, wanted), now);
  // Straight across, any way round would do; this one stays on screen.
  const around = padded([-now[1], now[0]], p);
  return [now, unit(aside, around), -Math.atan2(size(aside), dot(now, wanted))];
}
