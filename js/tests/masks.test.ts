import { expect, test } from "vitest";
import { Column } from "../src/model/column";
import { select } from "../src/model/selection";
import type { AxisWire, Span } from "../src/model/wire";
import { carriedSpan } from "../src/offline/brushes";

const axis = { stops: [0, 1], ends: ["0", "1"] } as AxisWire;
const column = new Column("id", "number", axis, Uint16Array.of(100, 100, 200, 200, 300, 300));
/** Rows 0, 3, 4 and 5. */
const mask = new DataView(Uint8Array.of(0b111001).buffer);
const spans: Span[] = [
  { low: 100, high: 100, mask: true },
  { low: 200, high: 200, mask: true },
  { low: 300, high: 300 },
];

const rows = (kept: Span[]): number[] => [
  ...(select(6, [{ name: "id", spans: kept, missing: false, mask }], [], () => column) ?? []),
];

test("spans share their filter's mask, and each picks only its own rows from it", () => {
  expect(rows(spans)).toEqual([0, 3, 4, 5]);
  expect(spans.map((span) => rows([span]))).toEqual([[0], [3], [4, 5]]);
});

test("a span keeps its rows of the shared mask on another scale", () => {
  expect(rows([carriedSpan(spans[1], column, column, mask)])).toEqual([3]);
});
