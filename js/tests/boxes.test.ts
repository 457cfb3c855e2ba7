import { expect, test } from "vitest";
import { codeOf } from "../src/model/column";
import { MISSING } from "../src/model/wire";
import { rowPlaces } from "../src/raster/rows/ends";
import { Layer } from "../src/raster/rows/layers";
import { spreadGap } from "../src/raster/rows/spreadGap";
import { boxedStrip } from "./boxedAxes";
import { seeded } from "./random";

const PLACES = [
  [32, 40000],
  [41000, 42000],
  [43000, 65503],
];
const PALETTE = ["#000000", "#ffffff"];
const codeFor = (box) => (box > 2 ? MISSING : codeOf((box + 0.5) / 3));

/** A `b` of 3 is missing. */
function table(total) {
  const random = seeded(total);
  const below = (most) => Math.floor(random() * most);
  return Array.from({ length: total }, () => {
    return { a: below(3), b: below(4), color: below(2), other: 32 + below(60000) };
  });
}

function stripOf(rows, flips = [false, false]) {
  const axes = ["a", "b"].map((name, i) => {
    return {
      name,
      codes: rows.map((row) => codeFor(row[name])),
      places: PLACES,
      flipped: flips[i],
    };
  });
  const other = { name: "other", codes: rows.map((row) => row.other) };
  const colors = { index: rows.map((row) => row.color), count: 2, hasClasses: true };
  return boxedStrip([...axes, other], colors);
}

test.each([
  [false, false],
  [true, false],
  [false, true],
])("rows fill a box evenly, by class and then by neighbour: flips %s, %s", (...flips) => {
  const rows = table(600);
  const strip = stripOf(rows, flips);
  const { left, right } = rowPlaces(strip);
  const upOnRight = (b) => (b > 2 ? -9 : flips[1] ? -b : b);
  for (const [box, [low, high]] of PLACES.entries()) {
    const own = [...rows.keys()].filter((row) => rows[row].a === box);
    own.sort((i, j) => left[i] - left[j]);
    for (const [rank, row] of own.entries())
      expect(Math.abs(left[row] - low - ((high - low) * (rank + 0.5)) / own.length)).toBeLessThan(
        1.01,
      );
    if (flips[0]) own.reverse();
    const keys = own.map((row) => 100 * rows[row].color + upOnRight(rows[row].b));
    expect(keys).toEqual(keys.toSorted((one, other) => one - other));
    // No two lines of a band cross.
    const band = own.filter((row) => rows[row].color === 1 && rows[row].b === 2);
    const ys = band.map((row) => strip.right.pointAt(right[row])[1]);
    expect(ys.length).toBeGreaterThan(10);
    expect(ys).toEqual(ys.toSorted((one, other) => other - one));
  }
  expect(rows.map((_, row) => right[row] === MISSING)).toEqual(rows.map(({ b }) => b > 2));
  expect(rowPlaces({ ...strip }).left).toBe(left);
});

test.each([300, 270_000])("each of %i rows has its place in any order of the rows", (total) => {
  const rows = table(total);
  const [forwards, backwards] = [rows, rows.toReversed()].map((each) => rowPlaces(stripOf(each)));
  backwards.left.reverse();
  expect(forwards.left.every((place, row) => place === backwards.left[row])).toBe(true);
  const own = forwards.left.filter((_, row) => rows[row].a === 0);
  const lowest = own.filter((place) => place < 32 + (40000 - 32) / 10);
  expect(lowest.length / own.length).toBeCloseTo(0.1, 1.8);
});

function cellsOf(rows, times) {
  const keys = [...new Set(rows.map(({ a, b, color }) => `${a}${b}${color}`))];
  const count = (key) => rows.filter(({ a, b, color }) => `${a}${b}${color}` === key).length;
  const weights = Uint32Array.from(keys, (key) => count(key) * times);
  const index = Uint8Array.from(keys, (key) => Number(key[2]));
  const layer = new Layer(
    "focus",
    Uint32Array.from(keys.keys()),
    PALETTE,
    index,
    undefined,
    weights,
  );
  const [left, right] = [0, 1].map((i) => Uint16Array.from(keys, (key) => codeFor(Number(key[i]))));
  return { layer, left, right };
}

test("counted cells cover the bands of their rows, with all their weight", () => {
  const rows = table(1000);
  const strip = stripOf(rows, [true, false]);
  const places = rowPlaces(strip);
  const cells = spreadGap(strip, cellsOf(rows, 1e6));
  const { weights, index, total } = cells.layer;
  expect(total).toBe(1e9);
  expect(weights.length).toBeLessThan(9000);
  const random = seeded(1);
  for (let trial = 0; trial < 30; trial++) {
    const [a, b, color] = [65536 * random(), 65536 * random(), trial % 2];
    const isIn = ({ left, right }, i) => left[i] < a && right[i] < b;
    const expected = rows.filter((row, i) => row.color === color && isIn(places, i)).length;
    const found = weights.reduce(
      (sum, n, i) => sum + (index[i] === color && isIn(cells, i) ? n : 0),
      0,
    );
    expect(Math.abs(found / 1e6 - expected)).toBeLessThan(2);
  }
});

test("brushed cells stay in the bands that they have unbrushed", () => {
  const rows = table(1000);
  const strip = stripOf(rows);
  const isKept = ({ a, b, color }) => a === 0 && b === 1 && color === 1;
  const { left } = spreadGap(strip, cellsOf(rows.filter(isKept), 1e3), cellsOf(rows, 1e6));
  const band = rowPlaces(strip).left.filter((_, row) => isKept(rows[row]));
  for (const end of [Math.min, Math.max])
    expect(Math.abs(end(...left) - end(...band))).toBeLessThan(80);
});
