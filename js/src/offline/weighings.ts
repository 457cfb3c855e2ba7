/** Picks the weights and the orders of a choice out of what Python worked out. */
import { typed } from "../model/buffers";
import { Weights } from "../model/weights";
import type { SearchResult, WeightsWire } from "../model/wire";
import { type Choice, holds, placeOf } from "./choice";
import type { Variants, Weighing } from "./wire";

/** Where each weighed column stands in a weighing's matrices; -1 if its scale is not in them. */
function places(variants: Variants, { further }: Weighing, choice: Choice): number[] {
  const { weighed = [] } = variants;
  return weighed.map((name, place) => {
    const placing = choice.scales[placeOf(variants, name)]?.placing;
    if (!further || !placing) return place;
    const found = further.findIndex((each) => each[0] === name && each[1] === placing);
    return found < 0 ? -1 : weighed.length + found;
  });
}

/** The weighing that covers a choice, or else why there is none. */
export function weighingFor(variants: Variants, choice: Choice): Weighing | string {
  const { weighings = [], lacking } = variants;
  const ofMeasure = weighings.filter(({ measure }) => measure === choice.measure);
  const weighing = ofMeasure.find((each) => holds(each, choice));
  if (weighing) return places(variants, weighing, choice).includes(-1) ? lacking.scales : weighing;
  if (!holds({ measure: variants.asWeighed?.measure }, choice) && !ofMeasure.length)
    return lacking.measure;
  return (ofMeasure[0] ?? variants.asWeighed).color === undefined ? lacking.scales : lacking.color;
}

export function weightsAmong(
  variants: Variants,
  weighing: Weighing,
  choice: Choice,
  names: string[],
): WeightsWire {
  const own = names.map((name) => variants.weighed?.indexOf(name) ?? 0);
  const all = places(variants, weighing, choice);
  const square = (triangle: DataView, at = own.map((place) => all[place])): number[] => {
    const entries = typed(Float32Array, triangle);
    const entry = (i: number, j: number): number => entries[(i * (i - 1)) / 2 + j];
    return at.flatMap((i) => at.map((j) => (i === j ? 0 : i > j ? entry(i, j) : entry(j, i))));
  };
  const view = ({ buffer }: ArrayBufferView): DataView => new DataView(buffer);
  const { values, opposed, pValues, sharedRows, chanceLimit } = weighing;
  const tests = pValues && square(pValues);
  const isPair = (i: number): boolean => i % (names.length + 1) !== 0;
  return {
    ...weighing,
    names,
    values: view(new Float64Array(square(values))),
    opposed: opposed && view(new Float64Array(square(opposed))),
    pValues: tests && view(new Float32Array(tests)),
    sharedRows: sharedRows && view(new Uint32Array(square(sharedRows, own))),
    beatsChance:
      tests && chanceLimit
        ? tests.some((p, i) => isPair(i) && p < chanceLimit)
        : weighing.beatsChance,
  };
}

const PLAIN_SEARCH = {
  flipped: [],
  positions: null,
  score: 0,
  bound: null,
  first: null,
  isCycle: false,
  withFlips: false,
  sortedCategories: false,
};

/** Some orders, and those that Python found for a choice, scored by the very weights shown. */
export function ordersFor(
  variants: Variants,
  choice: Choice,
  wire: WeightsWire,
  others: SearchResult[],
): SearchResult[] {
  const orders = variants.orders?.find((each) => holds(each, choice));
  const found = (["optimal", "greedy"] as const).flatMap((method): SearchResult[] => {
    if (!orders) return [];
    const order = orders[method].map((place) => wire.names[place]);
    const isOptimal = method === "optimal" && orders.isOptimal;
    return [{ ...PLAIN_SEARCH, order, method, isOptimal, candidates: order.length }];
  });
  const weights = new Weights(wire);
  return [...found, ...others].map((each) => ({ ...each, score: weights.score(each) }));
}
