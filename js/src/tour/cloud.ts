import type { Column } from "../model/column";
import { positionOf } from "../model/column";
import { MISSING } from "../model/wire";

/** The rows as centred axis positions, where a missing value stands at the centre. */
export class Cloud {
  private readonly offsets: Float32Array[];

  constructor(
    readonly columns: Column[],
    readonly centres: number[],
  ) {
    this.offsets = centres.map((centre) =>
      new Float32Array(65536).map((_, code) => (code === MISSING ? 0 : positionOf(code) - centre)),
    );
  }

  /** Each column's share in a rotated coordinate. */
  direction(rotation: Float64Array, coordinate: number): number[] {
    return this.columns.map((_, j) => rotation[j * this.columns.length + coordinate]);
  }

  /** Every row's rotated coordinate, times `scale`, plus `origin`. */
  coordinate(
    rotation: Float64Array,
    coordinate: number,
    origin: number,
    scale: number,
    into: Float32Array,
  ): void {
    into.fill(origin);
    for (const [j, share] of this.direction(rotation, coordinate).entries()) {
      const { codes } = this.columns[j];
      const offsets = this.offsets[j];
      const weight = share * scale;
      for (let row = 0; row < into.length; row++) into[row] += weight * offsets[codes[row]];
    }
  }
}
