import { expect, test } from "vitest";
import { Weights } from "../src/model/weights";
import type { SearchResult } from "../src/model/wire";
import { scoreSummary } from "../src/widgets/plot/scoreText";

const found: SearchResult = {
  order: ["a", "b", "c"],
  flipped: [],
  positions: null,
  method: "optimal",
  score: 46,
  bound: 50,
  isOptimal: true,
  first: null,
  candidates: 3,
  isCycle: false,
  withFlips: false,
  sortedCategories: false,
};
const { order } = found;

test("a score is called optimal only while it is", () => {
  expect(scoreSummary(order, 46, { ...found, isOptimal: false })).toBe("46.0, within 8%");
  expect(scoreSummary(order, 46, found)).toBe("46.0, optimal");
  expect(scoreSummary(order.toReversed(), 46, found)).toBe("46.0, optimal");
  expect(scoreSummary(order, 40, found)).toBe("40.0 (optimum 46.0)");
  expect(scoreSummary(order, 47, found)).toBe("47.0");
  expect(scoreSummary(["a", "b", "d"], 46, found)).toBe("46.0");
});

test("a proof for one first axis says nothing of another", () => {
  expect(scoreSummary(order, 46, { ...found, first: "a" })).toBe("46.0, optimal");
  expect(scoreSummary(order.toReversed(), 46, { ...found, first: "a" })).toBe("46.0");
});

test("the best cycle is not passed off as the best path", () => {
  const cycle = { ...found, isCycle: true };
  expect(scoreSummary(order, 46, cycle)).toBe("46.0, optimal cycle");
  expect(scoreSummary(["b", "a", "c"], 46, cycle)).toBe("46.0");
  expect(scoreSummary(["b", "a", "c"], 40, cycle)).toBe("40.0");
});

test("a pair has its opposed weight when exactly one of its axes is flipped", () => {
  const matrix = (weight: number) => new DataView(Float64Array.of(0, weight, weight, 0).buffer);
  const weights = new Weights({
    measure: "crossings",
    names: ["a", "b"],
    values: matrix(-1),
    opposed: matrix(-4),
    rows: 5,
    isSelection: false,
    sharedRows: null,
    pValues: null,
    beatsChance: null,
  });
  const scores = [[], ["a"], ["b"], ["a", "b"]].map((flipped) =>
    weights.score({ order: ["a", "b"], flipped, positions: null }),
  );
  expect(scores).toEqual([-1, -4, -4, -1]);
  expect(weights.strength("a", "b", ["a"])).toBe(0);
});
