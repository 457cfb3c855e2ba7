import { typed } from "../model/buffers";
import type { Store } from "../model/store";
import { BUCKET_SHIFT, BUCKETS, type Theme } from "../model/wire";
import { cached, memo, uniqueId } from "../util";
import { type Gap, ROWS_IN_PAGE, type Source } from "./source";
import type { Strip } from "./strip";

/** Some rows and their colours: the brushed ones, or all of them in grey behind. */
export class Layer {
  readonly id = uniqueId();
  /** A count and, with several colours, the sums of red, green and blue. */
  readonly channels: 1 | 4;
  /** Three levels, 0 to 255, for each entry of the palette. */
  readonly rgb: Uint8Array;
  /** How many of the table's rows it stands for. */
  readonly total: number;
  private readonly tallies = new WeakMap<Uint16Array, Uint32Array>();

  constructor(
    readonly role: "context" | "focus",
    readonly rows: Uint32Array,
    readonly palette: string[],
    readonly index: Uint8Array | null,
    readonly source: Source = ROWS_IN_PAGE,
    readonly weights: Uint32Array | null = null,
  ) {
    this.total = weights ? rows.reduce((sum, row) => sum + weights[row], 0) : rows.length;
    this.channels = index ? 4 : 1;
    const levels = (hex: string): number[] =>
      [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
    this.rgb = Uint8Array.from(palette.flatMap(levels));
  }

  colorOf(row: number): string {
    return this.palette[this.index?.[row] ?? 0];
  }

  gap(strip: Strip): Gap {
    return this.source.gap(this, strip) ?? ROWS_IN_PAGE.gap(this, strip);
  }

  /** Adds a row's count and colour to the channels at a place. */
  add(row: number, sums: Uint32Array | Float64Array, at: number): void {
    const { index, rgb, weights } = this;
    const count = weights ? weights[row] : 1;
    sums[at] += count;
    if (!index) return;
    sums[at + 1] += count * rgb[index[row] * 3];
    sums[at + 2] += count * rgb[index[row] * 3 + 1];
    sums[at + 3] += count * rgb[index[row] * 3 + 2];
  }

  /** The rows in each bucket of an axis, by channel. */
  tally(codes: Uint16Array): Uint32Array {
    return cached(this.tallies, codes, () => {
      const { rows, channels } = this;
      const sums = new Uint32Array(BUCKETS * channels);
      for (let i = 0; i < rows.length; i++)
        this.add(rows[i], sums, (codes[rows[i]] >> BUCKET_SHIFT) * channels);
      return sums;
    });
  }
}

export interface Layers {
  context: Layer;
  focus: Layer;
  /** From back to front. */
  drawn: Layer[];
}

/** Some of the page's rows, in order, such as those of a facet. */
export interface RowGroup {
  rows: Uint32Array;
  /** 1 for each row of the page that is among them. */
  members: Uint8Array;
}

/** A function that gives the current layers, the same ones until they change. */
export function layerSource(store: Store, group?: RowGroup): (theme: Theme) => Layers {
  const [everyRow, brushed] = [memo<Uint32Array>(), memo<Uint32Array>()];
  const [behind, before] = [memo<Layer>(), memo<Layer>()];
  return (theme) => {
    const { _table, _paint, _style } = store.state;
    const { selection } = store;
    const all =
      group?.rows ??
      everyRow([_table.rows], () => new Uint32Array(_table.rows).map((_, row) => row));
    const rows = brushed([selection, all], () =>
      selection && group ? selection.filter((row) => group.members[row]) : (selection ?? all),
    );
    const context = behind(
      [all, theme],
      () => new Layer("context", all, [_style.context[theme]], null),
    );
    const focus = before([rows, _paint, theme], () => {
      const index = _paint.index && typed(Uint8Array, _paint.index);
      return new Layer("focus", rows, _paint[theme], index);
    });
    return { context, focus, drawn: rows.length < all.length ? [context, focus] : [focus] };
  };
}
