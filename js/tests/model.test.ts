import { expect, test } from "vitest";
import { withEnd, withToggled } from "../src/interact/spans";
import { typed } from "../src/model/buffers";
import type { Column } from "../src/model/column";
import { select } from "../src/model/selection";
import { MISSING } from "../src/model/wire";
import { seeded } from "./random";

test.each([0, 1, 2, 3])("a buffer at offset %i reads the same", (offset) => {
  const view = new DataView(new ArrayBuffer(12), offset, 4);
  view.setUint16(0, 513, true);
  view.setUint16(2, 7, true);
  expect([...typed(Uint16Array, view)]).toEqual([513, 7]);
});

test.each([1, 2, 3, 4, 5])("brushes are OR within an axis and AND across, seed %i", (seed) => {
  const random = seeded(seed);
  const code = () => 32 + Math.floor(random() * 20);
  const codes = [0, 1].map(() =>
    Uint16Array.from({ length: 300 }, () => (random() < 0.1 ? MISSING : code())),
  );
  const filters = codes.map((_, i) => ({
    name: String(i),
    missing: i === 0,
    spans: [code(), code()].map((low) => ({ low, high: low + 4 })),
  }));
  const passes = (row: number) =>
    filters.every(({ missing, spans }, i) =>
      codes[i][row] === MISSING
        ? missing
        : spans.some(({ low, high }) => low <= codes[i][row] && codes[i][row] <= high),
    );
  const found = select(300, filters, [], (name) => ({ codes: codes[Number(name)] }) as Column);
  expect([...(found ?? [])]).toEqual([...codes[0].keys()].filter(passes));
});

test("an end dragged past the other keeps that one's exact bound", () => {
  const to = { value: 5.1, text: "5.1" };
  expect(withEnd({ low: 100, high: 200, to }, "low", 300)).toEqual({
    low: 200,
    high: 300,
    from: to,
  });
});

test("a class is taken out of the middle of a span", () => {
  const filter = { name: "c", spans: [{ low: 50, high: 350 }], missing: false };
  expect(withToggled(filter, [100, 200, 300], 200).spans.map(({ low }) => low)).toEqual([100, 300]);
});
