/** The order of an axis's categories, from its low end, as the user changes it. */

import { listed } from "../a11y/aria";
import type { Store } from "../model/store";
import { clamp, sameItems } from "../util";
import type { View } from "../view";

/** Return the list with one item moved to an index. */
export const moved = (items: string[], item: string, index: number): string[] =>
  items.filter((other) => other !== item).toSpliced(clamp(index, 0, items.length - 1), 0, item);

/** Return the order that Python has yet to apply: null for a reset, undefined if there is none. */
export const awaitedOrder = (store: Store, name: string): string[] | null | undefined =>
  store.connection.pending
    .flatMap((sent) =>
      sent.type === "entry" && sent.setting === "categories" && sent.name === name
        ? [sent.value as string[] | null]
        : [],
    )
    .at(-1);

/** Return an axis's categories in order, taking a pending reorder into account. */
export const categoryOrder = (store: Store, name: string): string[] =>
  awaitedOrder(store, name) ?? store.column(name)?.axis.categories ?? [];

export function reorder(view: View, name: string, order: string[]): void {
  if (sameItems(order, categoryOrder(view.store, name))) return;
  view.store.setEntry("categories", name, order);
  view.announce(`In order: ${listed(order)}`);
}
