export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));

export const mix = (from: number, to: number, share: number): number => from + (to - from) * share;

export const sameItems = (a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean => {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
};

export const toggled = <T>(items: T[], item: T): T[] =>
  items.includes(item) ? items.filter((other) => other !== item) : [...items, item];

export const uniqueId = (): string => Math.random().toString(36).slice(2, 12);

/** Reads a table between its entries. */
export function lookUp(table: number[], at: number): number {
  const place = clamp(at, 0, table.length - 1);
  return mix(table[Math.floor(place)], table[Math.ceil(place)], place % 1);
}

/** A function that says whether its arguments differ from last time. */
export function watcher(): (...values: unknown[]) => boolean {
  let last: unknown[] | null = null;
  return (...values) => {
    const changed = !last || !sameItems(last, values);
    last = values;
    return changed;
  };
}

/** Computes again only when the inputs change, so a result's identity can be compared. */
export function memo<T>(): (inputs: unknown[], compute: () => T) => T {
  const changed = watcher();
  let result: T;
  return (inputs, compute) => {
    if (changed(...inputs)) result = compute();
    return result;
  };
}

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

/** By hand, as the first call of toLocaleString takes longer than a frame. */
export const countText = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const rowsText = (count: number): string =>
  `${countText(count)} ${count === 1 ? "row" : "rows"}`;

export function scoreText(score: number, digits = 3): string {
  const size = Math.abs(score);
  if (size < 1e-12) return "0";
  if (size >= 1e6 || size < 1e-4) return score.toExponential(digits - 1).replace(/^-/, "−");
  const text =
    size >= 10 ** (digits - 1) ? countText(Math.round(score)) : score.toPrecision(digits);
  return text.replace("-", "−");
}
