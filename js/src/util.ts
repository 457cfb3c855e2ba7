/** Small helpers for numbers, caching and number formats. Twin: figures/layout/number_text.py. */

export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));

/** Interpolates linearly. */
export const mix = (from: number, to: number, share: number): number => from + (to - from) * share;

export const sameItems = (a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean => {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
};

/** Returns a copy of `items` with `item` removed if it is there, and appended otherwise. */
export const toggled = <T>(items: T[], item: T): T[] =>
  items.includes(item) ? items.filter((other) => other !== item) : [...items, item];

export const uniqueId = (): string => Math.random().toString(36).slice(2, 12);

/** Interpolates a table linearly at a fractional index, clamped to its ends. */
export function interpolateTable(table: number[], at: number): number {
  const place = clamp(at, 0, table.length - 1);
  return mix(table[Math.floor(place)], table[Math.ceil(place)], place % 1);
}

/** Returns a function that tells whether its arguments differ from those of its last call. */
export function changeDetector(): (...values: unknown[]) => boolean {
  let last: unknown[] | null = null;
  return (...values) => {
    const changed = !last || !sameItems(last, values);
    last = values;
    return changed;
  };
}

/** Returns a one-entry cache, which gives the same object until the inputs change. */
export function memo<T>(): (inputs: unknown[], compute: () => T) => T {
  const changed = changeDetector();
  let result: T;
  return (inputs, compute) => {
    if (changed(...inputs)) result = compute();
    return result;
  };
}

/** Returns the value for a key, computing and storing it first if it is absent. */
export function cached<K, V>(
  store: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  compute: () => V,
): V {
  let value = store.get(key);
  if (value === undefined) {
    value = compute();
    store.set(key, value);
  }
  return value;
}

/** Adds thousands separators by hand, as the first `toLocaleString` takes longer than a frame. */
export const countText = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const rowsText = (count: number): string =>
  `${countText(count)} ${count === 1 ? "row" : "rows"}`;

/** Formats a score or a weight to `digits` significant digits, or as a whole number if larger. */
export function scoreText(score: number, digits = 3): string {
  const size = Math.abs(score);
  if (size < 1e-12) return "0";
  if (size >= 1e6 || size < 1e-4) return score.toExponential(digits - 1).replace(/^-/, "−");
  const text =
    size >= 10 ** (digits - 1) ? countText(Math.round(score)) : score.toPrecision(digits);
  return text.replace("-", "−");
}
