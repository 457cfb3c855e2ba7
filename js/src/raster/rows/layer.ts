/** A set of rows that are drawn together, with their colours. Twin: figures/raster/layers.py. */

import { BUCKET_SHIFT, BUCKETS } from "../../model/wire";
import { cached, uniqueId } from "../../util";
import { BLEND, type Coloring, RAMP_STEPS } from "./coloring";
import { type Gap, ROWS_IN_PAGE, type Source } from "./source";
import type { Strip } from "./strip";

/**
 * What a layer shows. "context" is all rows in grey, and "focus" the selected ones. While a class
 * is brought forward, "faded" is the selected rows, and "forward" that class.
 */
export type Role = "context" | "focus" | "faded" | "forward";

/** Rows that are counted, but listed only on demand. */
export interface LazyRows {
  count: number;
  rows: Uint32Array;
}

/** A few weighted rows that stand for many. `codes` picks theirs out of a whole column. */
export interface DraftSample {
  layer: Layer;
  codes(all: Uint16Array): Uint16Array;
}

/** The optional settings of a layer. */
export interface Extras {
  coloring?: Coloring;
  /** The line width in CSS pixels, if the user chose one. */
  lineWidth?: number | null;
  /** Layers with the same id have the same picture. */
  id?: string;
  /** Returns the sample that drafts are drawn from, or null to use all the rows. */
  draftSample?: () => DraftSample | null;
  /** Whether histograms also come from that sample, as they do while a brush moves. */
  isApproximate?: boolean;
}

const parsed = new WeakMap<string[], Uint8Array>();
const rgbOf = (hex: string): number[] =>
  [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));

/**
 * Some rows and their colours. `index` gives each row's entry in `palette`, and `weights` the
 * number of the table's rows that it stands for.
 */
export class Layer {
  readonly id: string;
  readonly coloring: Coloring;
  /** A count and, where colours are averaged, three sums. Classes are drawn one at a time. */
  readonly channels: 1 | 4;
  /** The red, green and blue, 0 to 255, of each palette entry. */
  readonly rgb: Uint8Array;
  /** How many of the table's rows it stands for. */
  readonly total: number;
  private readonly tallies = new WeakMap<Uint16Array, Float64Array>();
  private readonly recolored = new WeakMap<Layer, Layer>();
  private split: Layer[] | null = null;
  private cachedSample: DraftSample | null | undefined;

  constructor(
    readonly role: Role,
    private readonly members: Uint32Array | LazyRows,
    readonly palette: string[],
    readonly index: Uint8Array | null,
    readonly source: Source = ROWS_IN_PAGE,
    readonly weights: Uint32Array | null = null,
    readonly extras: Extras = {},
  ) {
    this.id = extras.id ?? uniqueId();
    this.coloring = extras.coloring ?? BLEND;
    this.total = weights ? sumOf(weights, this.rows) : this.length;
    this.channels = index && this.coloring.kind !== "classes" ? 4 : 1;
    this.rgb = cached(parsed, palette, () => Uint8Array.from(palette.flatMap(rgbOf)));
  }

  get rows(): Uint32Array {
    return "count" in this.members ? this.members.rows : this.members;
  }

  /** The length of `rows`, found without listing them. */
  get length(): number {
    return "count" in this.members ? this.members.count : this.members.length;
  }

  /** A one-colour layer for each palette entry. */
  get classes(): Layer[] {
    const { role, palette, index, weights } = this;
    this.split ??= byEntry(this.rows, index, palette.length).map(
      (rows, entry) => new Layer(role, rows, [palette[entry]], null, ROWS_IN_PAGE, weights),
    );
    return this.split;
  }

  colorOf(row: number): string {
    return this.palette[this.index?.[row] ?? 0];
  }

  /** Returns the layer's lines in a strip. For a draft, they may be a sample. */
  gap(strip: Strip, isDraft = false): Gap {
    const gap = (isDraft ? null : this.source.gap(this, strip)) ?? ROWS_IN_PAGE.gap(this, strip);
    if (gap.layer !== this) return { ...gap, layer: this.colored(gap.layer) };
    const draftSample = isDraft && this.draftSample;
    if (!draftSample) return gap;
    return {
      layer: draftSample.layer,
      left: draftSample.codes(gap.left),
      right: draftSample.codes(gap.right),
    };
  }

  /** Adds a row's count and colour to the channels that start at `sums[at]`. */
  add(row: number, sums: Uint32Array | Float64Array, at: number): void {
    const { index, rgb, weights } = this;
    const count = weights ? weights[row] : 1;
    sums[at] += count;
    if (!index || this.channels === 1) return;
    const entry = index[row];
    if (this.coloring.kind !== "ramp") {
      for (let c = 0; c < 3; c++) sums[at + 1 + c] += count * rgb[entry * 3 + c];
    } else if (entry < RAMP_STEPS) {
      sums[at + 1] += count * entry;
      sums[at + 2] += count;
    }
  }

  /** Returns the sums of the rows in each bucket of an axis, by bucket and then channel. */
  tally(codes: Uint16Array): Float64Array {
    const draftSample = this.extras.isApproximate && this.draftSample;
    if (draftSample) return draftSample.layer.tally(draftSample.codes(codes));
    return cached(this.tallies, codes, () => {
      const { rows, channels } = this;
      const sums = new Float64Array(BUCKETS * channels);
      if (channels === 1 && !this.weights)
        for (let i = 0; i < rows.length; i++) sums[codes[rows[i]] >> BUCKET_SHIFT]++;
      else
        for (let i = 0; i < rows.length; i++)
          this.add(rows[i], sums, (codes[rows[i]] >> BUCKET_SHIFT) * channels);
      return sums;
    });
  }

  private get draftSample(): DraftSample | null {
    if (this.cachedSample === undefined) this.cachedSample = this.extras.draftSample?.() ?? null;
    return this.cachedSample;
  }

  /** Returns a source's layer with this layer's `coloring`, which the source need not know. */
  private colored(answer: Layer): Layer {
    const { role, rows, palette, index, source, weights, id } = answer;
    const extras = { coloring: this.coloring, id: this.id + id };
    if (!index || answer.coloring === this.coloring) return answer;
    const again = (): Layer => new Layer(role, rows, palette, index, source, weights, extras);
    return cached(this.recolored, answer, again);
  }
}

/** Another layer's lines in a different role: all of them, or those of one class. */
export class DerivedLayer extends Layer {
  constructor(
    role: Role,
    private readonly whole: Layer,
    private readonly entry: number | null,
  ) {
    const own = entry === null ? whole : whole.classes[entry];
    const rows = entry === null ? lazily(whole) : own.rows;
    const extras = { coloring: own.coloring, lineWidth: whole.extras.lineWidth };
    super(role, rows, own.palette, own.index, whole.source, own.weights, extras);
  }

  override gap(strip: Strip, isDraft = false): Gap {
    const gap = this.whole.gap(strip, isDraft);
    return this.entry === null ? gap : { ...gap, layer: gap.layer.classes[this.entry] };
  }
}

const lazily = (layer: Layer): LazyRows => ({
  count: layer.length,
  get rows() {
    return layer.rows;
  },
});

function sumOf(weights: Uint32Array, rows: Uint32Array): number {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum += weights[rows[i]];
  return sum;
}

/** Groups rows by palette entry with a counting sort, which keeps each group in order. */
function byEntry(rows: Uint32Array, index: Uint8Array | null, entries: number): Uint32Array[] {
  if (!index) return [rows];
  const next = new Uint32Array(entries + 1);
  for (let i = 0; i < rows.length; i++) next[index[rows[i]] + 1]++;
  for (let entry = 0; entry < entries; entry++) next[entry + 1] += next[entry];
  const sorted = new Uint32Array(rows.length);
  const parts = Array.from({ length: entries }, (_, at) => sorted.subarray(next[at], next[at + 1]));
  for (let i = 0; i < rows.length; i++) sorted[next[index[rows[i]]]++] = rows[i];
  return parts;
}
