/** The share of a target column that each other column explains. */

/** Columns with their shares of a target, best first. */
export type Ranked = [name: string, share: number][];

export interface SharesWire {
  target: string;
  /** Empty where the target does not vary. */
  shares: Ranked;
  /** A description of the rows that were used; empty if all were. */
  rows: string;
}

export const shareText = (share: number): string => `${Math.round(100 * share)}%`;

/** Return whether an order ends in the target, with shares that never fall towards it. */
export function isTargetOrder(order: string[], { target, shares }: SharesWire): boolean {
  const known = new Map(shares);
  const values = order.slice(0, -1).map((name) => known.get(name) ?? 0);
  return order.at(-1) === target && values.every((value, i) => !i || values[i - 1] <= value);
}
