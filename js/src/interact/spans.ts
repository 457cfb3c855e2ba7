/** Edits of an axis's filter. An end that is left alone keeps its exact bound. */
import { type Filter, MISSING, type Span } from "../model/wire";

export function isChosen(filter: Filter, code: number): boolean {
  if (code === MISSING) return filter.missing;
  return filter.spans.some(({ low, high }) => low <= code && code <= high);
}

/** With one of some classes added or taken away. */
export function withToggled(filter: Filter, codes: number[], code: number): Filter {
  if (code === MISSING) return { ...filter, missing: !filter.missing };
  const chosen = codes.filter((each) => isChosen(filter, each) !== (each === code));
  return { ...filter, spans: chosen.map((each) => ({ low: each, high: each })) };
}

/** With a span replaced, added just past the last, or, given null, removed. */
export function withSpan(filter: Filter, place: number, span: Span | null): Filter {
  const { spans } = filter;
  return {
    ...filter,
    spans: [...spans.slice(0, place), ...(span ? [span] : []), ...spans.slice(place + 1)],
  };
}

export const spanBetween = (a: number, b: number): Span => ({
  low: Math.min(a, b),
  high: Math.max(a, b),
});

export function withEnd(span: Span, end: "low" | "high", code: number): Span {
  const [fixed, bound] = end === "low" ? [span.high, span.to] : [span.low, span.from];
  const fixedIsLow = code > fixed || (code === fixed && end === "high");
  // A mask tells which rows of the fixed end's code are in, but only from the side that it had.
  const isKept = !span.mask || (span.low < span.high && fixedIsLow === (end === "high"));
  const kept = bound && isKept && { [fixedIsLow ? "from" : "to"]: bound };
  return { ...spanBetween(fixed, code), ...kept };
}
