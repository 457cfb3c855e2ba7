/**
 * The lines of a class that count for more than their share, and so show through other classes.
 * A line's luck comes from its ends and its class alone, so neither the order of the rows nor a
 * brush changes it. As color/weave.py.
 */
import { cached } from "../util";
import type { Layer } from "./rows/layer";

/** About this many lines of a class are threads, shared out among the classes if they are many. */
export const threadCount = (classes: number): number => Math.min(40, Math.ceil(200 / classes));

const MOST_LEAD = 64;
/** One row in 256. */
const SHORTLIST_LIMIT = 2 ** 22;

export type Seeds = [Uint16Array, Uint16Array];

/** Any 32 bits as others that look random, in a signed number. */
export function scramble(bits: number): number {
  const mixed = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  return Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b | 0);
}

/** The same for either order of the two, so that a gap drawn from its other side has the same. */
export const rowHash = (one: number, other: number, entry: number): number =>
  scramble(((one + other) << 15) ^ one ^ other ^ Math.imul(entry + 1, 0x9e3779b1 | 0));

export interface Thread {
  row: number;
  /** In lines. It falls to nothing at the last thread, so none appears at a stroke under a brush. */
  weight: number;
}

/** The threads of one class of a layer. */
export function threadsOf(whole: Layer, entry: number, seeds: Seeds, count: number): Thread[] {
  const { rows, weights } = whole.classes[entry];
  const [one, other] = seeds;
  const limit = Math.floor(Math.min(1, count / rows.length) * 2 ** 30);
  const isListed = whole.index && !weights && limit <= SHORTLIST_LIMIT;
  const tried = isListed ? shortlist(seeds, whole.index)[entry] : rows;
  const threads = new Map<number, Thread>();
  for (let i = 0; i < tried.length; i++) {
    const row = tried[i];
    const hash = rowHash(one[row], other[row], entry) >>> 2;
    if (hash >= limit || (isListed && !hasRow(rows, row))) continue;
    const lead = Math.min(MOST_LEAD, limit / (hash + 1));
    const ends = (one[row] << 16) | other[row];
    const thread = cached(threads, ends, () => ({ row, weight: 0 }));
    thread.weight += (weights ? weights[row] : 1) * (2 ** 31 / limit) * (lead ** 2 - 1);
  }
  return [...threads.values()];
}

const shortlists = new WeakMap<
  Uint16Array,
  WeakMap<Uint16Array, WeakMap<Uint8Array, number[][]>>
>();

/** By class, the luckiest of all the page's rows. Any large selection has its threads among them. */
function shortlist([one, other]: Seeds, index: Uint8Array): number[][] {
  const byOther = cached(shortlists, one, () => new WeakMap());
  return cached(
    cached(byOther, other, () => new WeakMap<Uint8Array, number[][]>()),
    index,
    () => luckiest(one, other, index),
  );
}

function luckiest(one: Uint16Array, other: Uint16Array, index: Uint8Array): number[][] {
  const found = Array.from({ length: 256 }, (): number[] => []);
  const limit = SHORTLIST_LIMIT | 0;
  for (let row = 0; row < index.length; row++) {
    // `rowHash`, written out, as it is not always inlined.
    const a = one[row];
    const b = other[row];
    let bits = ((a + b) << 15) ^ a ^ b ^ Math.imul(index[row] + 1, 0x9e3779b1 | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
    if (Math.imul(bits ^ (bits >>> 15), 0x846ca68b | 0) >>> 2 < limit) found[index[row]].push(row);
  }
  return found;
}

/** `rows` are in order. */
function hasRow(rows: Uint32Array, row: number): boolean {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return rows[low] === row;
}
