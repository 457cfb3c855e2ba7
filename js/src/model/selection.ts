import { typed } from "./buffers";
import { type Column, positionOf } from "./column";
import { type Filter, type LinearBrush, MISSING, UNDER } from "./wire";

type Columns = (name: string) => Column | undefined;

/** The rows that pass every brush, in order; null where there are no brushes. */
export function select(
  total: number,
  filters: Filter[],
  linear: LinearBrush[],
  columns: Columns,
): Uint32Array | null {
  if (!filters.length && !linear.length) return null;
  const rows = new Uint32Array(total);
  for (let row = 0; row < total; row++) rows[row] = row;
  let count = total;
  for (const filter of filters) {
    const column = columns(filter.name);
    if (column) count = keepInSpans(rows, count, filter, column.codes);
  }
  for (const brush of linear) {
    const passes = brush.mask ? inMask(brush.mask) : inRange(brush, columns, total);
    count = keep(rows, count, passes);
  }
  return rows.subarray(0, count);
}

function keepInSpans(rows: Uint32Array, count: number, filter: Filter, codes: Uint16Array): number {
  const passing = new Uint8Array(65536);
  passing[MISSING] = Number(filter.missing);
  const masks: ((row: number) => boolean)[] = [];
  for (const { low, high, mask } of filter.spans) {
    if (mask) masks.push(inMask(mask));
    else passing.fill(1, Math.max(low, UNDER), high + 1);
  }
  if (masks.length) {
    return keep(rows, count, (row) => passing[codes[row]] > 0 || masks.some((has) => has(row)));
  }
  // With no branch, as this runs on every row for every move of a brush.
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    rows[kept] = row;
    kept += passing[codes[row]];
  }
  return kept;
}

function keep(rows: Uint32Array, count: number, passes: (row: number) => boolean): number {
  let kept = 0;
  for (let i = 0; i < count; i++) if (passes(rows[i])) rows[kept++] = rows[i];
  return kept;
}

function inMask(mask: DataView): (row: number) => boolean {
  const bits = typed(Uint8Array, mask);
  return (row) => ((bits[row >> 3] >> (row & 7)) & 1) === 1;
}

function inRange(brush: LinearBrush, columns: Columns, total: number): (row: number) => boolean {
  const sums = new Float64Array(total);
  const fill = new Map(brush.fill);
  for (const [name, weight] of brush.weights) {
    const codes = columns(name)?.codes;
    const absent = fill.get(name) ?? Number.NaN;
    for (let row = 0; codes && row < total; row++) {
      sums[row] += weight * (codes[row] === MISSING ? absent : positionOf(codes[row]));
    }
  }
  const [low, high] = brush.range;
  return (row) => sums[row] >= low && sums[row] <= high;
}
