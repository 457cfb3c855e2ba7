/** Evaluates brushes: finds the rows that pass them. */
import { inMask } from "./buffers";
import { type Column, positionOf } from "./column";
import { type Filter, type LinearBrush, MISSING, UNDER } from "./wire";

export type Columns = (name: string) => Column | undefined;

/** Return the rows of `within` (null for all) that pass every brush; with no brushes, `within`. */
export function select(
  total: number,
  filters: Filter[],
  linear: LinearBrush[],
  columns: Columns,
  within: Uint32Array | null = null,
): Uint32Array | null {
  if (!filters.length && !linear.length) return within;
  const into = new Uint32Array(within?.length ?? total);
  let rows = within;
  for (const filter of filters) {
    const codes = columns(filter.name)?.codes;
    if (codes) rows = into.subarray(0, keepInSpans(rows, into, filter, codes));
  }
  for (const brush of linear) {
    const passes = brush.mask ? inMask(brush.mask) : inRange(brush, columns);
    rows = into.subarray(0, keep(rows, into, passes));
  }
  return rows ?? everyRow(total);
}

export function everyRow(total: number): Uint32Array {
  const rows = new Uint32Array(total);
  for (let row = 0; row < total; row++) rows[row] = row;
  return rows;
}

/** Return a table with 1 for each code that a filter passes. Spans with a mask are left out. */
export function passingCodes(filter: Filter): Uint8Array {
  const passing = new Uint8Array(65536);
  passing[MISSING] = Number(filter.missing);
  for (const { low, high, mask } of filter.spans)
    if (!mask) passing.fill(1, Math.max(low, UNDER), high + 1);
  return passing;
}

/** Write the rows that pass a filter to `into`, and return their number. */
function keepInSpans(
  rows: Uint32Array | null,
  into: Uint32Array,
  filter: Filter,
  codes: Uint16Array,
): number {
  const passing = passingCodes(filter);
  const masks = filter.spans.flatMap(({ mask }) => (mask && mask !== true ? [inMask(mask)] : []));
  if (filter.mask) {
    const [has, masked] = [inMask(filter.mask), new Uint8Array(65536)];
    for (const { low, high, mask } of filter.spans)
      if (mask === true) masked.fill(1, Math.max(low, UNDER), high + 1);
    masks.push((row) => masked[codes[row]] > 0 && has(row));
  }
  if (masks.length) {
    return keep(rows, into, (row) => passing[codes[row]] > 0 || masks.some((has) => has(row)));
  }
  // Branchless, as the processor could not predict which rows pass.
  let kept = 0;
  for (let i = 0, count = (rows ?? into).length; i < count; i++) {
    const row = rows ? rows[i] : i;
    into[kept] = row;
    kept += passing[codes[row]];
  }
  return kept;
}

/** Write the rows that pass a test to `into`, and return their number. */
function keep(
  rows: Uint32Array | null,
  into: Uint32Array,
  passes: (row: number) => boolean,
): number {
  let kept = 0;
  for (let i = 0, count = (rows ?? into).length; i < count; i++) {
    const row = rows ? rows[i] : i;
    if (passes(row)) into[kept++] = row;
  }
  return kept;
}

/** Return a test of whether a row's weighted sum of axis positions is in the brush's range. */
function inRange(brush: LinearBrush, columns: Columns): (row: number) => boolean {
  const fill = new Map(brush.fill);
  const terms = brush.weights.flatMap(([name, weight]) => {
    const codes = columns(name)?.codes;
    return codes ? [{ codes, weight, absent: fill.get(name) ?? Number.NaN }] : [];
  });
  const [low, high] = brush.range;
  return (row) => {
    let sum = 0;
    for (const { codes, weight, absent } of terms)
      sum += weight * (codes[row] === MISSING ? absent : positionOf(codes[row]));
    return sum >= low && sum <= high;
  };
}
