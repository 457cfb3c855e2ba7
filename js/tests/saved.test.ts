import { expect, test } from "vitest";
import { Column, codeOf } from "../src/model/column";
import { select } from "../src/model/selection";
import { type AxisWire, HIGH, LOW, MISSING, OVER, type Span, UNDER } from "../src/model/wire";
import { carriedSpan } from "../src/offline/brushes";

const values = Array.from({ length: 400 }, (_, row) =>
  row % 37 ? 10 ** (((row * 7919) % 800) / 100 - 8) : Number.NaN,
);

function column(place: (value: number) => number, stops: number[]): Column {
  const code = (at: number): number => (at < 0 ? UNDER : at > 1 ? OVER : codeOf(at));
  const codes = Uint16Array.from(values, (v) => (Number.isNaN(v) ? MISSING : code(place(v))));
  const ends = [String(stops[0]), String(stops.at(-1))];
  return new Column("rate", "number", { stops, ends } as AxisWire, codes);
}

const linear = column((value) => value, [0, 1]);
const robust = column((value) => value * 100, [0, 0.01]);
const log = column(
  (value) => Math.log10(value) / 8 + 1,
  Array.from({ length: 65 }, (_, i) => 10 ** (i / 8 - 8)),
);

const rows = (span: Span, on: Column): number[] => [
  ...(select(values.length, [{ name: "rate", spans: [span], missing: false }], [], () => on) ?? []),
];

test("a span keeps its rows on any other scale, and on the one after that", () => {
  const codes = [UNDER, LOW, LOW + 1, 40, 900, 9000, 9001, 30000, 61000, HIGH, OVER];
  const spans = codes.flatMap((low, i) => codes.slice(i).map((high) => ({ low, high })));
  for (const from of [linear, robust, log])
    for (const to of [linear, robust, log])
      for (const span of spans) {
        const carried = carriedSpan(span, from, to);
        expect(rows(carried, to)).toEqual(rows(span, from));
        expect(rows(carriedSpan(carried, to, log), log)).toEqual(rows(span, from));
      }
});

test("its ends stay at their values, and it lists rows only where codes cannot tell them", () => {
  const high = carriedSpan({ low: codeOf(7 / 8), high: HIGH }, log, linear);
  expect(high.low / codeOf(0.1)).toBeCloseTo(1, 2);
  expect([high.high, high.from?.text, high.mask]).toEqual([HIGH, "0.1", undefined]);
  const low = carriedSpan({ low: codeOf(1 / 8), high: codeOf(2 / 8) }, log, linear);
  expect([low.from?.text, low.to?.text]).toEqual(["1e-7", "0.000001"]);
  expect(low.mask).toBeDefined();
});
