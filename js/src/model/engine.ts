/** A table that stays in an engine. The other half is src/pcpwidget/widgets/wire/engine.py. */
import { cached } from "../util";
import { typed } from "./buffers";
import type { Cell } from "./cells";
import type { Column } from "./column";
import type { Store } from "./store";

/** The state of a table in an engine such as DuckDB. The browser holds only a sample of it. */
export interface EngineWire {
  name: string;
  rows: number;
  /** How many leading rows of the sample were drawn uniformly. The rest are extreme or rare. */
  evenRows: number;
  isFirstLook: boolean;
  /** The number of selected rows; null until the engine has counted them. */
  selected: number | null;
  /** Identifies the brushes in force, so that results for earlier ones can be ignored. */
  stamp: number;
  drawsSample: boolean;
  /** Whether every gap on screen has been counted. */
  isCounted: boolean;
}

/** An axis cut into bins, with the least and greatest code of each. */
export interface SideWire {
  name: string;
  key: string;
  lows: DataView;
  highs: DataView;
}

/** The engine's 2D histogram of the two axes of a gap. */
export interface GapWire {
  sides: [SideWire, SideWire];
  isBrushed: boolean;
  /** The palette entry of each colour that is counted separately. */
  entries: number[];
  facets: number;
  /** By left bin, right bin, colour and facet: 32-bit counts, a byte plane at a time, deflated. */
  counts: DataView;
}

/** A request for the first selected rows, sorted `by` a column, descending if `down`. */
export interface RowRequest {
  names: string[];
  by: string | null;
  down: boolean;
}

/** The answer to a `RowRequest`: cells by column, then row. */
export interface ListingWire extends RowRequest {
  stamp: number;
  values: Cell[][];
}

/** A gap's histogram with its counts decompressed. */
export interface CountedGap {
  wire: GapWire;
  counts: Uint32Array;
}

/** Return whether a job runs in the engine. Such jobs have a status line of their own. */
export const isEngineJob = ({ key }: { key: string }): boolean => key.startsWith("engine ");

/** The engine's counts that are valid for the current view, decompressed on demand. */
export class EngineCounts {
  /** The last version number given out. */
  private changes = 0;
  private last = "";
  private unpacking = 0;
  private readonly unpacked = new WeakMap<GapWire, { gap: CountedGap | null }>();
  private readonly numbers = new WeakMap<GapWire, number>();

  constructor(
    private readonly store: Store,
    private readonly changed: () => void,
  ) {}

  get isUnpacking(): boolean {
    return this.unpacking > 0;
  }

  /** Whether Python has the brushes that are on screen. */
  get isSettled(): boolean {
    const { pending } = this.store.connection;
    return !pending.some(({ type }) => type === "filter" || type === "linear" || type === "clear");
  }

  /** A version number that rises whenever the set of usable counts changes. */
  get arrivals(): number {
    if (!this.store.state._engine) return 0;
    const numbered = (wire: GapWire): number => cached(this.numbers, wire, () => ++this.changes);
    const ready = this.store.gaps.filter((wire) => this.unpack(wire));
    const now = `${this.isSettled} ${ready.map(numbered)}`;
    if (now !== this.last) [this.last, this.changes] = [now, this.changes + 1];
    return this.changes;
  }

  /** The number of table rows that each uniformly sampled row represents. */
  get stride(): number {
    const { _engine, _table } = this.store.state;
    if (!_engine) return 1;
    return (_engine.rows - _table.rows + _engine.evenRows) / Math.max(1, _engine.evenRows);
  }

  /** Estimate how many table rows are represented by some sample rows, in ascending order. */
  estimate(rows: Uint32Array): number {
    const even = this.store.state._engine?.evenRows ?? 0;
    let extra = 0;
    while (extra < rows.length && rows[rows.length - 1 - extra] >= even) extra++;
    return Math.round((rows.length - extra) * this.stride + extra);
  }

  /**
   * Return the counts of the gap between two columns, or null if they are not ready. Given one
   * column twice, return any gap beside it. The result may have its sides in the other order.
   */
  gap(left: Column, right: Column, isBrushed: boolean): CountedGap | null {
    if (isBrushed && !this.isSettled) return null;
    const has = (wire: GapWire, { name, axis }: Column): boolean =>
      wire.sides.some((side) => side.name === name && side.key === axis.key);
    const wire = this.store.gaps.find(
      (each) => each.isBrushed === isBrushed && has(each, left) && has(each, right),
    );
    return wire ? this.unpack(wire) : null;
  }

  private unpack(wire: GapWire): CountedGap | null {
    return cached(this.unpacked, wire, () => {
      const kept: { gap: CountedGap | null } = { gap: null };
      this.unpacking++;
      void inflated(wire.counts)
        .then((counts) => {
          kept.gap = { wire, counts };
        })
        .finally(() => {
          this.unpacking--;
          this.changed();
        });
      return kept;
    }).gap;
  }
}

/** Decompress counts that were sent as four deflated byte planes. */
async function inflated(packed: DataView): Promise<Uint32Array> {
  const blob = new Blob([typed(Uint8Array, packed) as Uint8Array<ArrayBuffer>]);
  const stream = blob.stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const size = planes.length / 4;
  const counts = new Uint32Array(size);
  for (let i = 0; i < size; i++) {
    const high = planes[2 * size + i] | (planes[3 * size + i] << 8);
    counts[i] = planes[i] | (planes[size + i] << 8) | (high << 16);
  }
  return counts;
}
