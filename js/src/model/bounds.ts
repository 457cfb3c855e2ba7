/** Finds bounds in a column's units that select a span's rows, as view/selection/spans.py does. */
import { cached, clamp } from "../util";
import { maskWhere, typed } from "./buffers";
import { valueAt } from "./column";
import { type AxisWire, type Bound, type ColumnWire, type Span, UNDER } from "./wire";

/** How many codes a bound may move to become round: about half a pixel. */
const SLACK = 80;
const N_CODES = 65536;

type Exact = NonNullable<ColumnWire["exact"]>;

/** For each code, the least and greatest of its rows' values; NaN if it has no row. */
type Extents = Record<"least" | "most", Float64Array>;

const knownExtents = new WeakMap<ColumnWire, Extents>();

/** Return a column's exact numbers, or for other values their indices in the sorted `texts`. */
export const exactValues = (exact: Exact): Float32Array | Float64Array | Uint32Array =>
  "texts" in exact
    ? typed(Uint32Array, exact.index)
    : exact.single
      ? typed(Float32Array, exact.floats)
      : typed(Float64Array, exact.floats);

/** Return the shortest text that parses back to the same float32 (`isSingle`) or float64. */
export function floatText(value: number, isSingle: boolean): string {
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  for (let digits = 1; isSingle && digits < 10; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}

/** Return the span with both bounds filled in, or unchanged if the exact values are lacking. */
export function withBounds(span: Span, wire: ColumnWire): Span {
  const { axis, exact } = wire;
  if ((span.from && span.to) || !axis?.stops || !exact) return span;
  const extents = cached(knownExtents, wire, () => extentsOf(axis, exact));
  const [low, high] = [Math.max(span.low, UNDER), span.high];
  const least = firstValue(extents.least, low, high + 1);
  const most = firstValue(extents.most, high, low - 1);
  const isEmpty = Number.isNaN(least);
  let bounds: Bound[];
  if ("texts" in exact) {
    if (isEmpty) return span;
    bounds = [least, most].map((rank) => ({ value: exact.texts[rank], text: exact.texts[rank] }));
  } else {
    // A comparison with NaN is false, so a side with no row sets no limit.
    const below = firstValue(extents.most, low - 1, UNDER - 1);
    const above = firstValue(extents.least, high + 1, N_CODES);
    const toStoredPrecision = exact.single ? Math.fround : Number;
    const isBetween = (value: number): boolean =>
      !(toStoredPrecision(value) <= below || toStoredPrecision(value) >= above);
    // Python reads a bound that looks like a float16 as that float16, so those are not rounded.
    const isTight = !isEmpty && (low === high || exact.half);
    const from = isTight
      ? least
      : roundest(axis, low, (v) => isBetween(v) && !(toStoredPrecision(v) > least));
    const to = isTight
      ? most
      : roundest(axis, high, (v) => isBetween(v) && !(toStoredPrecision(v) < most));
    const ends = [from ?? least, to ?? most];
    if (!(ends[0] <= ends[1])) return span;
    bounds = ends.map((end) => numberBound(toStoredPrecision(end), exact.single));
  }
  return { ...span, from: span.from ?? bounds[0], to: span.to ?? bounds[1] };
}

/** Return the span with a mask of the rows within its bounds, if the exact numbers are known. */
export function withOwnMask(span: Span, { exact }: ColumnWire): Span {
  if (!exact || "texts" in exact || exact.half) return span;
  const toStoredPrecision = exact.single ? Math.fround : Number;
  const asNumber = (bound: Bound | undefined, open: number): number =>
    typeof bound?.value === "number" ? toStoredPrecision(bound.value) : open;
  const [low, high] = [asNumber(span.from, -Infinity), asNumber(span.to, Infinity)];
  const values = exactValues(exact);
  const isWithin = (row: number): boolean => low <= values[row] && values[row] <= high;
  return { ...span, mask: maskWhere(values.length, isWithin) };
}

function numberBound(number: number, isSingle: boolean): Bound {
  const text = floatText(number, isSingle);
  return { value: Number.isFinite(number) ? Number(text) : text, text };
}

/** Return the allowed number with the fewest digits within `SLACK` codes of `code`, if any. */
function roundest(axis: AxisWire, code: number, isAllowed: (value: number) => boolean) {
  const [low, middle, high] = [-SLACK, 0, SLACK].map((by) => valueAt(axis.stops ?? [], code + by));
  const rounded = Array.from({ length: 17 }, (_, i) => Number(middle.toPrecision(i + 1)));
  return [0, ...rounded].find((value) => value === clamp(value, low, high) && isAllowed(value));
}

/** Return the first value that is not NaN from `start` towards `stop` (exclusive), or NaN. */
function firstValue(values: Float64Array, start: number, stop: number): number {
  const step = Math.sign(stop - start);
  for (let code = start; code !== stop; code += step)
    if (!Number.isNaN(values[code])) return values[code];
  return Number.NaN;
}

function extentsOf(axis: AxisWire, exact: Exact): Extents {
  const [codes, values] = [typed(Uint16Array, axis.codes), exactValues(exact)];
  const least = new Float64Array(N_CODES).fill(Number.NaN);
  const most = least.slice();
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (!(least[code] <= values[row])) least[code] = values[row];
    if (!(most[code] >= values[row])) most[code] = values[row];
  }
  return { least, most };
}
