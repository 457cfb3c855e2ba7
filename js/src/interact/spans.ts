/** Edits of an axis's filter. An end that is left alone keeps its exact bound. */
import { type Filter, MISSING, type Span } from "../model/wire";

/** Return whether a filter's spans, or its `missing` flag, include a code. */
export function isChosen(filter: Filter, code: number): boolean {
  if (code === MISSING) return filter.missing;
  return filter.spans.some(({ low, high }) => low <= code && code <= high);
}

/** Return the filter with one category's `code` toggled. `codes` are those of all categories. */
export function withToggled(filter: Filter, codes: number[], code: number): Filter {
  if (code === MISSING) return { ...filter, missing: !filter.missing };
  const chosen = codes.filter((each) => isChosen(filter, each) !== (each === code));
  return { ...filter, spans: chosen.map((each) => ({ low: each, high: each })) };
}

/** Return the filter with the span at `index` replaced, appended or, given null, removed. */
export function withSpan(filter: Filter, index: number, span: Span | null): Filter {
  const { spans } = filter;
  return {
    ...filter,
    spans: [...spans.slice(0, index), ...(span ? [span] : []), ...spans.slice(index + 1)],
  };
}

export const spanBetween = (a: number, b: number): Span => ({
  low: Math.min(a, b),
  high: Math.max(a, b),
});

/** Return the span with one end moved to a code, which may lie past the other end. */
export function withEnd(span: Span, end: "low" | "high", code: number): Span {
  const [fixed, bound] = end === "low" ? [span.high, span.to] : [span.low, span.from];
  const fixedIsLow = code > fixed || (code === fixed && end === "high");
  // A mask tells which rows of the fixed end's code are in, but only from the side that it had.
  const isKept = !span.mask || (span.low < span.high && fixedIsLow === (end === "high"));
  const kept = bound && isKept && { [fixedIsLow ? "from" : "to"]: bound };
  return { ...spanBetween(fixed, code), ...kept };
}
