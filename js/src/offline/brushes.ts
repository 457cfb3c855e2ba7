/** Brushes keep their rows when an axis changes its scale. */
import { inMask } from "../model/buffers";
import { Column, codeOf, positionOf } from "../model/column";
import { select } from "../model/selection";
import {
  type Bound,
  type Filter,
  HIGH,
  type LinearBrush,
  LOW,
  MISSING,
  OVER,
  type Span,
  type Traits,
  UNDER,
} from "../model/wire";
import { cached, interpolateTable } from "../util";
import type { OnAxis } from "./columns";

const columnOf = ({ name, kind, axis }: OnAxis): Column => new Column(name, kind, axis);

/** History is replayed at every change, so each brush is carried once and then remembered. */
export class Carrier {
  /** A span on each axis that it has been on, starting with the one that it was drawn on. */
  private readonly spans = new WeakMap<Span, Map<OnAxis, Span>>();
  private readonly listed = new WeakMap<LinearBrush, LinearBrush>();

  /** `wireOf` gives the columns as they are before the change. */
  carry(state: Traits, to: OnAxis, wireOf: (name: string) => OnAxis): void {
    state._filters = state._filters.map((filter) =>
      filter.name === to.name
        ? {
            ...filter,
            spans: filter.spans.map((span) => this.span(span, filter, wireOf(to.name), to)),
          }
        : filter,
    );
    const withRows = (brush: LinearBrush): LinearBrush => {
      const { rows: total } = state._table;
      const rows = select(total, [], [brush], (name) => columnOf(wireOf(name)));
      return { ...brush, mask: maskOf(rows ?? [], total) };
    };
    state._linear = state._linear.map((brush) =>
      brush.mask ? brush : cached(this.listed, brush, () => withRows(brush)),
    );
  }

  private span(span: Span, { mask }: Filter, from: OnAxis, to: OnAxis): Span {
    const family = cached(this.spans, span, () => new Map([[from, span]]));
    const [[first, drawn]] = family;
    const carried = cached(family, to, () =>
      carriedSpan(drawn, columnOf(first), columnOf(to), mask),
    );
    this.spans.set(carried, family);
    return carried;
  }
}

function maskOf(rows: Iterable<number>, total: number): DataView {
  const bits = new Uint8Array(Math.ceil(total / 8));
  for (const row of rows) bits[row >> 3] |= 1 << (row & 7);
  return new DataView(bits.buffer);
}

/** Its ends stay at their values, as far as the same rows allow. Failing that, it lists them. */
export function carriedSpan(span: Span, from: Column, to: Column, shared?: DataView): Span {
  const total = from.codes.length;
  const filter = { name: from.name, spans: [span], missing: false, mask: shared };
  const rows = select(total, [filter], [], () => from) ?? [];
  const mask = maskOf(rows, total);
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const row of rows)
    [least, most] = [Math.min(least, to.codes[row]), Math.max(most, to.codes[row])];
  const isPoint = span.low === span.high && rows.length > 0;
  let low = isPoint ? least : Math.min(least, span.low < LOW ? UNDER : level(span.low, from, to));
  let high = isPoint ? most : Math.max(most, span.high > HIGH ? OVER : level(span.high, from, to));
  let isMixed = false;
  const isSelected = inMask(mask);
  for (const [row, code] of to.codes.entries()) {
    if (code === MISSING || code < low || code > high || isSelected(row)) continue;
    if (rows.length && code < least) low = code + 1;
    else if (rows.length && code > most) high = code - 1;
    else isMixed = true;
  }
  // The new axis may be too coarse there to say where the brush ends.
  const bound = (code: number): Bound | undefined =>
    code < LOW || code > HIGH ? undefined : { value: null, text: from.textAt(code) };
  const ends = { from: span.from ?? bound(span.low), to: span.to ?? bound(span.high) };
  return { low, high, ...ends, ...(isMixed && { mask }) };
}

/** The code on one axis of the value at a code of another, read from their stops. */
function level(code: number, from: Column, to: Column): number {
  const [own, stops] = [from.axis.stops ?? [0], to.axis.stops ?? [0]];
  const value = interpolateTable(own, positionOf(code) * (own.length - 1));
  const next = stops.findIndex((stop) => stop >= value);
  if (next < 0) return OVER;
  if (!next) return value < stops[0] ? UNDER : LOW;
  const share = (value - stops[next - 1]) / (stops[next] - stops[next - 1]) || 0;
  return codeOf((next - 1 + share) / (stops.length - 1));
}
