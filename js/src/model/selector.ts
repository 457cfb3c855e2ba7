/** How many rows the brushes select, without a pass over the table at each move of one. */
import { memo, sameItems } from "../util";
import type { Column } from "./column";
import { type Columns, everyRow, passingCodes, select } from "./selection";
import type { Filter, LinearBrush } from "./wire";

export interface Brushes {
  total: number;
  filters: Filter[];
  linear: LinearBrush[];
  columns: Columns;
}

/** An exact count at once, and the rows when someone needs them. */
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

  /** Whether another has the same rows. False, without a look, if these were never listed. */
  isKnownToEqual(other: Selection): boolean {
    return !!this.listed && this.count === other.count && sameItems(this.listed, other.rows);
  }
}

export function passing(brushes: Brushes, within: Uint32Array | null): Uint32Array {
  const { total, filters, linear, columns } = brushes;
  return select(total, filters, linear, columns, within) ?? everyRow(total);
}

/** What a filter's rows depend on. Python's echo of a filter is another object that means the same. */
const meaningOf = (filter: Filter, columns: Columns): unknown[] => [
  columns(filter.name)?.codes,
  filter.missing,
  ...filter.spans.flatMap(({ low, high, mask }) => [low, high, mask === true ? filter.mask : mask]),
];

/**
 * Follows the brushes over some rows. The rows that pass all but the brush that moved last are
 * counted by their code on its axis, so its further moves only add up a part of those counts.
 */
export class Selector {
  private readonly current = memo<Selection | null>();
  private readonly others = memo<Uint32Array | null>();
  private readonly byCode = memo<Uint32Array>();
  private meanings = new Map<string, unknown[]>();
  private moving = "";
  private last: Selection | null = null;

  constructor(private readonly within: Uint32Array | null = null) {}

  /** Null with no brushes. The same rows, once listed, stay the same selection. */
  of(brushes: Brushes): Selection | null {
    const { total, linear, columns } = brushes;
    const filters = brushes.filters.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    const meanings = new Map(filters.map((filter) => [filter.name, meaningOf(filter, columns)]));
    return this.current([total, ...linear, ...[...meanings.values()].flat()], () => {
      for (const [name, meaning] of meanings)
        if (!sameItems(meaning, this.meanings.get(name) ?? [])) this.moving = name;
      this.meanings = meanings;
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
    const inputs = [total, ...linear, ...rest.flatMap((filter) => meaningOf(filter, columns))];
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
