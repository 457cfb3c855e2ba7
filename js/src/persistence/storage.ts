/** Keeps the last views of live widgets in the browser's local storage. They hold no rows. */
import type { Traits } from "../model/wire";

const PREFIX = "pcpwidget:view:";
const MAX_VIEWS = 30;
const MAX_CHARACTERS = 100_000;

/** The last view of one widget, with what identifies its table, kernel and cell (`place`). */
export interface StoredView extends NonNullable<Traits["_identity"]> {
  /** The widget's class. */
  kind: string;
  /** A hash of the view that the widget opened with, which a run of the same cell repeats. */
  firstView: string;
  /** When the view was stored, in milliseconds since 1970. */
  time: number;
  /** How many rows were selected; null if there was no brush, or they were in an engine. */
  count: number | null;
  /** The view state, as JSON. */
  state: string;
}

/** Call `use` on local storage. Return undefined if that is full, or forbidden as in a sandbox. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Return all stored views, the latest first. */
export function storedViews(): StoredView[] {
  const keys = withStorage(Object.keys)?.filter((key) => key.startsWith(PREFIX)) ?? [];
  const read = (key: string): StoredView | [] =>
    withStorage((storage) => JSON.parse(storage.getItem(key) ?? "")) ?? [];
  return keys.flatMap(read).sort((a, b) => b.time - a.time);
}

/** Store a widget's view unless it is too long, dropping the oldest views beyond the limit. */
export function storeView(stored: StoredView): void {
  // An earlier state of this widget must not be offered in the place of one that cannot be stored.
  forgetView(stored.widget);
  if (stored.state.length > MAX_CHARACTERS) return;
  for (const old of storedViews().slice(MAX_VIEWS - 1)) forgetView(old.widget);
  withStorage((storage) => storage.setItem(PREFIX + stored.widget, JSON.stringify(stored)));
}

export function forgetView(widget: string): void {
  withStorage((storage) => storage.removeItem(PREFIX + widget));
}
