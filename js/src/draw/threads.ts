/**
 * The lines of a class that count for more than their share, and so show through other classes.
 * A line's luck comes from its ends and its class alone, so neither the order of the rows nor a
 * brush changes it. As color/weave.py.
 */
import type { Layer } from "./layer";

/** About this many lines of a class are threads, shared out among the classes if they are many. */
export const threadCount = (classes: number): number => Math.min(40, Math.ceil(200 / classes));

const MOST_LEAD = 64;

export type Seeds = [Uint16Array, Uint16Array];

/** Any 32 bits as others that look random. */
export function scramble(bits: number): number {
  const mixed = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  return Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b) >>> 0;
}

export const luckOf = (one: number, other: number, entry: number): number =>
  scramble(((one << 16) | other) ^ Math.imul(entry + 1, 0x9e3779b1));

export interface Thread {
  row: number;
  /** In lines. It falls to nothing at the last thread, so none appears at a stroke under a brush. */
  weight: number;
}

export function threadsOf(layer: Layer, entry: number, seeds: Seeds, count: number): Thread[] {
  const { rows, weights } = layer;
  const [one, other] = seeds;
  const limit = Math.floor(Math.min(1, count / rows.length) * 2 ** 30);
  const threads = new Map<number, Thread>();
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const luck = luckOf(one[row], other[row], entry) >>> 2;
    if (luck >= limit) continue;
    const lead = Math.min(MOST_LEAD, limit / (luck + 1));
    const weight = (weights ? weights[row] : 1) * (2 ** 31 / limit) * (lead ** 2 - 1);
    const twin = threads.get(luck);
    if (twin) twin.weight += weight;
    else threads.set(luck, { row, weight });
  }
  return [...threads.values()];
}
