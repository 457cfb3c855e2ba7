import { expect, test } from "vitest";
import { shorten } from "../src/layout/text";
import { BufferPool } from "../src/raster/bufferPool";
import { countGap } from "../src/raster/counts";
import { DensityBuffer } from "../src/raster/density";
import { Heap } from "../src/raster/heap";
import { drawByHalving, Lines } from "../src/raster/radon";
import { Layer } from "../src/raster/rows/layers";
import { backToFront } from "../src/widgets/plot3d/camera";
import { turn } from "../src/widgets/tour/player";
import { seeded } from "./random";

test.each([
  [10, 10],
  [5, 52],
  [58, 3],
])("halving puts a line from %i to %i where a stroke is, with as much ink", (start, end) => {
  const [width, height] = [90, 64];
  const [halved, stroked] = [0, 1].map(
    () => new DensityBuffer(width, height, 1, new Float32Array(width * height)),
  );
  const lines = new Lines(height, height, 1, new Heap());
  lines.add(start, end, Uint32Array.of(3), 0, 1);
  drawByHalving(halved, lines, { xAt: (share) => share * width, top: 0, thickness: 1 });
  stroked.line(0, start + 0.5, width, end + 0.5, 1, Float64Array.of(3));
  const moment = (ink: DensityBuffer, x: number, power: number) =>
    ink.data.subarray(x * height, (x + 1) * height).reduce((s, v, y) => s + v * y ** power, 0);
  for (let x = 0; x < width; x++) {
    const [one, other] = [halved, stroked].map((ink) => moment(ink, x, 1) / moment(ink, x, 0));
    expect(Math.abs(one - other)).toBeLessThan(0.3);
    expect(Math.abs(moment(halved, x, 0) / moment(stroked, x, 0) - 1)).toBeLessThan(0.15);
  }
});

test.each([1, 4] as const)("WebAssembly and plain loops halve %i channels alike", (channels) => {
  const [width, height] = [37, 203];
  const [compiled, plain] = [true, false].map((mayCompile) => {
    const [heap, random] = [new Heap(mayCompile), seeded(channels)];
    expect(heap.isCompiled).toBe(mayCompile);
    const lines = new Lines(height, height, channels, heap);
    const pixel = () => Math.floor(random() * height);
    for (let i = 0; i < 300; i++) lines.add(pixel(), pixel(), [1, 2, 3, 4], 0, random());
    const ink = new DensityBuffer(
      width,
      height,
      channels,
      new Float32Array(width * height * channels),
    );
    drawByHalving(ink, lines, { xAt: (share) => share * width, top: 0, thickness: 1.5 });
    return ink.data;
  });
  expect(plain.filter((value) => value > 0.1).length).toBeGreaterThan(plain.length / 2);
  const errors = plain.map((value, at) => Math.abs(compiled[at] - value) / (1 + value));
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-5);
});

test.each([10, 500])("a gap of %i rows is counted with the sums of its colours", (total) => {
  const random = seeded(total);
  const some = (most: number) => Array.from({ length: total }, () => Math.floor(random() * most));
  const [a, b, classes] = [some(3), some(3), some(2)];
  const expected = new Float64Array(9 * 4);
  for (const [row, entry] of classes.entries()) {
    for (const [c, level] of [1, ...(entry ? [0, 255, 3] : [16, 32, 48])].entries())
      expected[(a[row] * 3 + b[row]) * 4 + c] += level;
  }
  const [left, right] = [a, b].map((bins) => ({
    codes: Uint16Array.from(bins, (bin) => bin * 16),
    binOf: Int32Array.of(0, 1, 2),
  }));
  const rows = Uint32Array.from(a.keys());
  const layer = new Layer("focus", rows, ["#102030", "#00ff03"], Uint8Array.from(classes));
  expect(countGap(left, right, 3, layer, new BufferPool()).sums).toEqual(expected);
});

test("a long wall is behind a short one that its middle is in front of", () => {
  const foot = (x: number, depth: number) => ({ x, y: 0, depth });
  const [short, long] = [
    [foot(90, 6), foot(100, 6)],
    [foot(0, 0), foot(100, 10)],
  ];
  const axis = [long[1], long[1]];
  expect(backToFront([short, axis, long])).toEqual([2, 1, 0]);
});

test("shortened labels still tell categories apart", () => {
  const short = shorten(["transformer_a", "transformer_b", "cnn"], (text) => text.length <= 8);
  expect(short).toEqual(["tran…r_a", "tran…r_b", "cnn"]);
});

test("100,000 turns leave a rotation orthogonal", () => {
  const rotation = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  const [u, v, w] = [
    Float64Array.of(0.6, 0.8, 0),
    Float64Array.of(0, 0, 1),
    Float64Array.of(0.8, -0.6, 0),
  ];
  for (let step = 0; step < 100_000; step++) turn(rotation, u, step % 7 ? v : w, 0.013);
  const dot = (i: number, j: number) =>
    [0, 1, 2].reduce((sum, k) => sum + rotation[3 * i + k] * rotation[3 * j + k], 0);
  for (const i of [0, 1, 2])
    for (const j of [0, 1, 2]) expect(dot(i, j)).toBeCloseTo(+(i === j), 9);
});
