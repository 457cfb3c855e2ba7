import { typed } from "./buffers";
import type { Traits } from "./wire";

/** Python's weights among the columns shown, so that scores follow a drag with no kernel. */
export class Weights {
  readonly names: string[];
  readonly measure: string;
  private readonly values: Float64Array;
  private readonly places: Map<string, number>;
  private readonly floor: number;
  private readonly ceiling: number;

  constructor(wire: Traits["_weights"]) {
    this.names = wire.names;
    this.measure = wire.measure;
    this.values = typed(Float64Array, wire.values);
    this.places = new Map(wire.names.map((name, place) => [name, place]));
    const pairs = this.values.filter((_, i) => i % (wire.names.length + 1) !== 0);
    this.floor = pairs.reduce((least, value) => Math.min(least, value), 0);
    this.ceiling = pairs.reduce((most, value) => Math.max(most, value), this.floor);
  }

  /** NaN for a column whose weights have not arrived. */
  between(left: string, right: string): number {
    const [i, j] = [this.places.get(left), this.places.get(right)];
    return i === undefined || j === undefined ? Number.NaN : this.values[i * this.names.length + j];
  }

  /** From 0 for no weight, or the worst distance, to 1 for the best pair. */
  strength(left: string, right: string): number {
    return (this.between(left, right) - this.floor) / (this.ceiling - this.floor) || 0;
  }

  score(order: string[]): number {
    return order.slice(1).reduce((sum, name, i) => sum + this.between(order[i], name), 0);
  }
}
