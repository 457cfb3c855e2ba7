/** The tour's data as a point cloud, and its projection by a rotation. */
import { type Column, codeOf } from "../../model/column";
import { HIGH, LOW, MISSING } from "../../model/wire";
import type { Seeds } from "../../raster/threads";
import { clamp } from "../../util";

/** Return a column's codes, with out-of-range rows clamped and missing ones at the centre. */
function onAxis({ codes, axis }: Column, centre: number): Uint16Array {
  if (!axis.missing && !axis.under && !axis.over) return codes;
  return codes.map((code) => (code === MISSING ? codeOf(centre) : clamp(code, LOW, HIGH)));
}

/** The rows as centred axis positions, each column times its `stretch`. */
export class Cloud {
  readonly codes: Uint16Array[];

  constructor(
    readonly columns: Column[],
    readonly centres: number[],
    readonly stretch = centres.map(() => 1),
  ) {
    this.codes = columns.map((column, j) => onAxis(column, centres[j]));
  }

  /** The codes that the row hash is taken from, as projected positions change with every frame. */
  get seeds(): Seeds {
    return [this.columns[0].codes, this.columns[1].codes];
  }

  /** Return each column's loading in a rotated coordinate. */
  direction(rotation: Float64Array, coordinate: number): number[] {
    return this.columns.map((_, j) => rotation[j * this.columns.length + coordinate]);
  }

  /** Return what each column's axis position is multiplied by in a rotated coordinate. */
  weights(rotation: Float64Array, coordinate: number): number[] {
    return this.direction(rotation, coordinate).map((share, j) => share * this.stretch[j]);
  }

  /** Write every row's rotated coordinate, times `scale`, plus `origin`, to `into`. */
  coordinate(
    rotation: Float64Array,
    coordinate: number,
    origin: number,
    scale: number,
    into: Float32Array,
  ): void {
    const { codes, centres } = this;
    const weights = this.weights(rotation, coordinate).map((w) => (w * scale) / (HIGH - LOW));
    into.fill(weights.reduce((sum, w, j) => sum - w * (LOW + centres[j] * (HIGH - LOW)), origin));
    for (let j = 0; j < codes.length; j += 4) {
      const four = [j, j + 1, j + 2, j + 3];
      const shares = four.map((k) => weights[k] ?? 0);
      const columns = four.map((k) => codes[k] ?? codes[j]);
      addFour(into, columns, shares);
    }
  }
}

/** Add four weighted columns in one pass, as writing the sums is what takes the time. */
function addFour(into: Float32Array, [a, b, c, d]: Uint16Array[], [p, q, r, s]: number[]): void {
  for (let row = 0; row < into.length; row++) {
    into[row] += p * a[row] + q * b[row] + r * c[row] + s * d[row];
  }
}
