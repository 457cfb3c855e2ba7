/** Maps the rows left after Keep or Exclude to and from their numbers in the original table. */
import { cached } from "../util";
import { typed } from "./buffers";
import type { Traits } from "./wire";

const listed = new WeakMap<DataView, Uint32Array>();

/** Return each remaining row's original number, or null if no row was removed. */
function numbersOf({ _trail, _table: { rows } }: Traits): Uint32Array | null {
  const kept = _trail?.kept;
  if (!kept) return null;
  return cached(listed, kept, () => {
    const [bits, numbers] = [typed(Uint8Array, kept), new Uint32Array(rows)];
    for (let number = 0, row = 0; row < rows && number < 8 * bits.length; number++)
      if ((bits[number >> 3] >> (number & 7)) & 1) numbers[row++] = number;
    return numbers;
  });
}

/** Return a row's number in the original table. */
export const numberOf = (state: Traits, row: number): number => numbersOf(state)?.[row] ?? row;

/** Return the rows that have these original numbers, skipping any that were removed. */
export const rowsNumbered = (state: Traits, wanted: number[]): number[] =>
  wanted.flatMap((number) => {
    const numbers = numbersOf(state);
    if (!numbers) return number;
    let [low, high] = [0, numbers.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (numbers[middle] < number) low = middle + 1;
      else high = middle;
    }
    return numbers[low] === number ? low : [];
  });
