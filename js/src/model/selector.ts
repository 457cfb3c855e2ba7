/** Counts the selected rows without a pass over the table at each move of a brush. */
import { memo, sameItems } from "../util";
import type { Column } from "./column";
import { type Columns, everyRow, passingCodes, select } from "./selection";
import type { Filter, LinearBrush } from "./wire";

/** All brushes, with the row count and the columns needed to evaluate them. */
export interface Brushes {
  total: number;
  filters: Filter[];
  linear: LinearBrush[];
  columns: Columns;
}

/** The selected rows: counted at once, and listed only on demand. */
export class Selection {
  private listed: Uint32Array | null = null;

  constructor(
    readonly brushes: Brushes,
    readonly count: number,
    private readonly list: () => Uint32Array,
  ) {}

  get rows(): Uint32Array {
    this.listed ??= this.list();
    return this.listed;
  }

  /** Return whether `other` has the same rows. Always false if this one was never listed. */
  isKnownToEqual(other: Selection): boolean {
    return !!this.listed && this.count === other.count && sameItems(this.listed, other.rows);
  }
}

/** Return the rows of `within` (null for all) that pass the brushes. */
export function passing(brushes: Brushes, within: Uint32Array | null): Uint32Array {
  const { total, filters, linear, columns } = brushes;
  return select(total, filters, linear, columns, within) ?? everyRow(total);
}

/** Return what a filter's rows depend on, so that Python's echo of a filter compares equal. */
const cacheKeyOf = (filter: Filter, columns: Columns): unknown[] => [
  columns(filter.name)?.codes,
  filter.missing,
  ...filter.spans.flatMap(({ low, high, mask }) => [low, high, mask === true ? filter.mask : mask]),
];

/**
 * Tracks the selection as brushes move. The rows that pass all but the brush that moved last are
 * counted by their code on its axis, so its further moves only add up a part of those counts.
 */
export class Selector {
  private readonly current = memo<Selection | null>();
  private readonly others = memo<Uint32Array | null>();
  private readonly byCode = memo<Uint32Array>();
  private cacheKeys = new Map<string, unknown[]>();
  private moving = "";
  private last: Selection | null = null;

  constructor(private readonly within: Uint32Array | null = null) {}

  /** Return the selection, or null with no brushes. Listed rows that stay keep their object. */
  of(brushes: Brushes): Selection | null {
    const { total, linear, columns } = brushes;
    const filters = brushes.filters.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    const cacheKeys = new Map(filters.map((filter) => [filter.name, cacheKeyOf(filter, columns)]));
    return this.current([total, ...linear, ...[...cacheKeys.values()].flat()], () => {
      for (const [name, cacheKey] of cacheKeys)
        if (!sameItems(cacheKey, this.cacheKeys.get(name) ?? [])) this.moving = name;
      this.cacheKeys = cacheKeys;
      const next = filters.length + linear.length ? this.counted({ ...brushes, filters }) : null;
      if (!next || !this.last?.isKnownToEqual(next)) this.last = next;
      return this.last;
    });
  }

  private counted(brushes: Brushes): Selection {
    const { total, filters, linear, columns } = brushes;
    const moving = filters.find(({ name }) => name === this.moving);
    const column = columns(this.moving);
    if (!moving || !column || moving.spans.some(({ mask }) => mask)) {
      const rows = passing(brushes, this.within);
      return new Selection(brushes, rows.length, () => rows);
    }
    const rest = filters.filter((filter) => filter !== moving);
    const inputs = [total, ...linear, ...rest.flatMap((filter) => cacheKeyOf(filter, columns))];
    const others = this.others(inputs, () => select(total, rest, linear, columns, this.within));
    const byCode = this.byCode([others, column.codes], () => countCodes(column, others));
    const passes = passingCodes(moving);
    let count = 0;
    for (let code = 0; code < passes.length; code++) count += passes[code] * byCode[code];
    const last = { ...brushes, filters: [moving], linear: [] };
    return new Selection(brushes, count, () => passing(last, others));
  }
}

function countCodes({ codes }: Column, rows: Uint32Array | null): Uint32Array {
  const counts = new Uint32Array(65536);
  if (rows) for (let i = 0; i < rows.length; i++) counts[codes[rows[i]]]++;
  else for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
  return counts;
}
