/** After Keep or Exclude, the page has some of the table's rows, and users know them by its numbers. */
import { cached } from "../util";
import { typed } from "./buffers";
import type { Traits } from "./wire";

const listed = new WeakMap<DataView, Uint32Array>();

/** Null while the page has every row. */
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

/** A row's number in the table that came in. */
export const numberOf = (state: Traits, row: number): number => numbersOf(state)?.[row] ?? row;

/** The page's rows that have some numbers. */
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
