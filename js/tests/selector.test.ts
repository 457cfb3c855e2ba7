import { expect, test } from "vitest";
import { everyRow } from "../src/model/selection";
import { Selector } from "../src/model/selector";
import { MISSING } from "../src/model/wire";
import { classLooks } from "../src/raster/rows/coloring";
import { Layer } from "../src/raster/rows/layer";
import { Samples } from "../src/raster/rows/sample";
import { threadsOf } from "../src/raster/threads";
import { seeded } from "./random";

const PALETTE = ["#102030", "#00ff03"];

test.each([1, 2, 3, 4])("counts and rows stay exact as brushes move and go, seed %i", (seed) => {
  const random = seeded(seed);
  const code = () => 32 + Math.floor(random() * 20);
  const codes = [0, 1, 2].map(() =>
    Uint16Array.from({ length: 400 }, () => (random() < 0.1 ? MISSING : code())),
  );
  const within = everyRow(400).filter((row) => seed % 2 || row % 3);
  const selector = new Selector(seed % 2 ? null : within);
  const columns = (name) => ({ codes: codes[Number(name)] });
  const byName = new Map();
  for (let step = 0; step < 80; step++) {
    const name = String(Math.floor(random() ** 2 * 3));
    const spans = [code(), code()].map((low) => ({ low, high: low + 6 }));
    if (random() < 0.2) byName.delete(name);
    else byName.set(name, { name, spans, missing: random() < 0.5 });
    const filters = [...byName.values()];
    const expected = within.filter((row) =>
      filters.every(({ name, missing, spans }) => {
        const at = codes[Number(name)][row];
        return at === MISSING ? missing : spans.some(({ low, high }) => low <= at && at <= high);
      }),
    );
    const found = selector.of({ total: 400, filters, linear: [], columns });
    expect(found?.count).toBe(filters.length ? expected.length : undefined);
    if (found && step % 2) expect(found.rows).toEqual(expected);
    // Python's echo is a copy.
    const echo = structuredClone(filters).reverse();
    expect(selector.of({ total: 400, filters: echo, linear: [], columns })).toBe(found);
  }
});

test("a draft's sample stands for all rows, and has each of a rare class", () => {
  const [all, index] = [everyRow(400_000), new Uint8Array(400_000).fill(1, 1000, 1015)];
  const layer = new Layer("focus", all, PALETTE, index);
  const draftSample = new Samples(all, index, [399_985, 15]).draftSample(layer).layer;
  expect(draftSample.length).toBeLessThan(20_000);
  expect(Math.abs(draftSample.total / 400_000 - 1)).toBeLessThan(0.05);
  expect([draftSample.classes[1].length, draftSample.classes[1].total]).toEqual([15, 15]);
});

test("the shortlist gives the threads that a search of every row does", () => {
  const random = seeded(1);
  const seeds = [0, 1].map(() => new Uint16Array(90_000).map(() => random() * 65536));
  const index = new Uint8Array(90_000).map(() => random() * 2);
  const rows = everyRow(90_000).filter((row) => row % 3);
  const [listed, searched] = [null, new Uint32Array(90_000).fill(1)].map((weights) =>
    threadsOf(new Layer("focus", rows, PALETTE, index, undefined, weights), 1, seeds, 40),
  );
  expect(searched.length).toBeGreaterThan(20);
  expect(listed).toEqual(searched);
});

test("small classes are rare only while they are few rows in all", () => {
  expect(classLooks([1e9, 15, 100]).map(({ rarity }) => rarity)).toEqual([0, 15, 115]);
  expect(classLooks(new Array(100).fill(10)).some(({ rarity }) => rarity)).toBe(false);
});
