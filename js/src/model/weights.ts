/** The matrix of pair weights, decoded from Python's buffers. */
import { typed } from "./buffers";
import type { Arrangement, WeightsWire } from "./wire";

/** Python's weights among the columns shown, so that scores follow a drag with no kernel. */
export class Weights {
  readonly names: string[];
  readonly measure: string;
  readonly rows: number;
  readonly isSelection: boolean;
  readonly isSample: boolean;
  readonly beatsChance: boolean | null;
  private readonly values: Float64Array;
  private readonly opposed: Float64Array | null;
  private readonly sharedRows: Uint32Array | null;
  private readonly pValues: Float32Array | null;
  private readonly indices: Map<string, number>;
  private readonly floor: number;
  private readonly ceiling: number;

  constructor(wire: WeightsWire) {
    this.names = wire.names;
    this.measure = wire.measure;
    this.rows = wire.rows;
    this.isSelection = wire.isSelection;
    this.isSample = wire.isSample;
    this.beatsChance = wire.beatsChance;
    this.values = typed(Float64Array, wire.values);
    this.opposed = wire.opposed && typed(Float64Array, wire.opposed);
    this.sharedRows = wire.sharedRows && typed(Uint32Array, wire.sharedRows);
    this.pValues = wire.pValues && typed(Float32Array, wire.pValues);
    this.indices = new Map(wire.names.map((name, index) => [name, index]));
    const pairs = [this.values, this.opposed ?? []].flatMap((matrix) =>
      [...matrix].filter((_, i) => i % (wire.names.length + 1) !== 0),
    );
    this.floor = pairs.reduce((least, value) => Math.min(least, value), 0);
    this.ceiling = pairs.reduce((most, value) => Math.max(most, value), this.floor);
  }

  get measureText(): string {
    return this.measure.replaceAll("_", " ");
  }

  /** Whether flipping one axis of a pair can change its weight. */
  get dependOnFlips(): boolean {
    return Boolean(this.opposed);
  }

  /** Return a pair's weight, or NaN if it has not arrived. */
  between(left: string, right: string, flipped: string[] = []): number {
    const isOpposed = flipped.includes(left) !== flipped.includes(right);
    return this.entry((isOpposed && this.opposed) || this.values, left, right);
  }

  /**
   * Return a pair's weight rescaled: 0 for no weight, or the worst distance, and 1 for the best.
   */
  strength(left: string, right: string, flipped: string[] = []): number {
    return (this.between(left, right, flipped) - this.floor) / (this.ceiling - this.floor) || 0;
  }

  /** Return the number of rows that have a value in both columns. */
  completeRows(left: string, right: string): number {
    return this.sharedRows ? this.entry(this.sharedRows, left, right) : this.rows;
  }

  /** Return a pair's p-value, or NaN if the measure gives none. */
  pValue(left: string, right: string): number {
    return this.pValues ? this.entry(this.pValues, left, right) : Number.NaN;
  }

  /** Return the sum of the weights of adjacent axes. */
  score({ order, flipped }: Arrangement): number {
    return order.slice(1).reduce((sum, name, i) => sum + this.between(order[i], name, flipped), 0);
  }

  private entry(matrix: ArrayLike<number>, left: string, right: string): number {
    const [i, j] = [this.indices.get(left), this.indices.get(right)];
    return i === undefined || j === undefined ? Number.NaN : matrix[i * this.names.length + j];
  }
}
