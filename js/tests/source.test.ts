import { expect, test } from "vitest";
import { AxisGeometry } from "../src/layout/shape";
import { Column, codeOf } from "../src/model/column";
import { BufferPool } from "../src/raster/bufferPool";
import { Raster } from "../src/raster/raster";
import { ribbonsOf } from "../src/raster/ribbons";
import { Layer } from "../src/raster/rows/layers";
import { NO_HIT, nearestRow } from "../src/raster/rows/nearest";
import { seeded } from "./random";

const PALETTE = ["#102030", "#00ff03"];
const style = { slotOffset: 0.04, missingHeight: -0.1 };
const frame = { top: 2.5, length: 60, height: 66, reach: 50, shape: "straight", arc: [], style };
const sections = {
  starts: [codeOf(0.5)],
  oddRows: new DataView(new ArrayBuffer(0)),
  oddSections: new DataView(new ArrayBuffer(0)),
  points: [0, 0.5].map((from) => [0, 0.5].map((by) => [from + by, -0.2, from + 0.2 + by / 5])),
};

function table(total) {
  const random = seeded(total);
  const some = (most) => Array.from({ length: total }, () => Math.floor(random() * most));
  const [a, b] = [some(9), some(9)].map((levels) => levels.map((level) => codeOf(level / 8.5)));
  return { a, b, classes: some(2) };
}

function stripOf({ a, b }, lines, kept) {
  const [left, right] = [a, b].map((codes, i) => {
    const axis = { codes: new DataView(Uint16Array.from(codes.slice(0, kept)).buffer) };
    return new AxisGeometry(new Column(`x${i}`, "number", axis), false, frame, sections);
  });
  return { left, right, width: 50, lines };
}

const layerOf = (classes, ...rest) =>
  new Layer("focus", Uint32Array.from(classes.keys()), PALETTE, Uint8Array.from(classes), ...rest);

/** Counts a whole table by its distinct lines, but answers only once it is told to. */
function countingSource({ a, b, classes }) {
  const cells = new Map();
  for (const row of a.keys()) {
    const key = String([a[row], b[row], classes[row]]);
    cells.set(key, (cells.get(key) ?? 0) + 1);
  }
  const field = (place) => [...cells.keys()].map((key) => Number(key.split(",")[place]));
  const layer = layerOf(field(2), undefined, Uint32Array.from(cells.values()));
  const counted = { layer, left: Uint16Array.from(field(0)), right: Uint16Array.from(field(1)) };
  const source = { arrivals: 0, gap: () => (source.arrivals ? counted : null) };
  return source;
}

const inkOf = (strip, layer, maxStrokes) => {
  const raster = new Raster(strip, layer.channels, 1, new BufferPool());
  raster.draw(layer.gap(strip), 1, maxStrokes);
  return raster.ink.data;
};

test.each([
  ["straight", 5000],
  ["straight", 10],
  ["curved", 5000],
  ["bundled", 10],
])("a source's counts give the ink of its rows: %s, %i strokes", (lines, maxStrokes) => {
  const whole = table(2000);
  const source = countingSource(whole);
  const [strip, sample] = [stripOf(whole, lines, 30), whole.classes.slice(0, 30)];
  const waiting = inkOf(strip, layerOf(sample, source), maxStrokes);
  expect(waiting).toEqual(inkOf(strip, layerOf(sample), maxStrokes));

  source.arrivals++;
  const answered = inkOf(strip, layerOf(sample, source), maxStrokes);
  const expected = inkOf(stripOf(whole, lines, 2000), layerOf(whole.classes), maxStrokes);
  expect(Math.max(...expected)).toBeGreaterThan(100);
  expect(Math.max(...expected.map((v, i) => Math.abs(v - answered[i]) / (1 + v)))).toBeLessThan(
    1e-4,
  );
});

test("a source's counts give the ribbons of its rows", () => {
  const whole = table(2000);
  const source = Object.assign(countingSource(whole), { arrivals: 1 });
  const ribbons = (kept, layer) => {
    const strip = stripOf(whole, "ribbons", kept);
    return ribbonsOf(strip, layer.gap(strip), { share: "all" });
  };
  const expected = ribbons(2000, layerOf(whole.classes));
  expect(expected).toHaveLength(4);
  expect(ribbons(30, layerOf(whole.classes.slice(0, 30), source))).toEqual(expected);
});

test("hover finds a row of a crowd, and a stray one that comes after all of it", () => {
  const [total, random] = [120_000, seeded(1)];
  const crowd = () => [...Array.from({ length: total - 1 }, () => codeOf(random() / 2)), codeOf(1)];
  const strip = stripOf({ a: crowd(), b: crowd() }, "straight", total);
  const rows = Uint32Array.from({ length: total }, (_, row) => row);
  const at = (position) => nearestRow(strip, rows, 25, 62.5 - 60 * position, NO_HIT);
  expect(at(0.25).distance).toBeLessThan(0.1);
  expect(at(0.98).row).toBe(total - 1);
  expect(at(0.75).row).toBe(-1);
});
