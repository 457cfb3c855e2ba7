/** The views that were left in live widgets, in the browser's local storage. They hold no rows. */
import type { Traits } from "../model/wire";

const PREFIX = "pcpwidget:view:";
const MOST_VIEWS = 30;
const MOST_CHARACTERS = 100_000;

export interface LeftView extends NonNullable<Traits["_identity"]> {
  /** The widget's class. */
  kind: string;
  /** A hash of the view that the widget opened with, which a run of the same cell repeats. */
  firstView: string;
  /** In milliseconds since 1970. */
  time: number;
  /** How many rows were selected; null if there was no brush, or they were in an engine. */
  count: number | null;
  /** The view state, as JSON. */
  state: string;
}

/** Storage may be forbidden, as in a sandboxed frame, or full. A plot then works without it. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** The latest first. */
export function leftViews(): LeftView[] {
  const keys = withStorage(Object.keys)?.filter((key) => key.startsWith(PREFIX)) ?? [];
  const read = (key: string): LeftView | [] =>
    withStorage((storage) => JSON.parse(storage.getItem(key) ?? "")) ?? [];
  return keys.flatMap(read).sort((a, b) => b.time - a.time);
}

export function storeView(left: LeftView): void {
  // An earlier state of this widget must not be offered in the place of one that cannot be stored.
  forgetView(left.widget);
  if (left.state.length > MOST_CHARACTERS) return;
  for (const old of leftViews().slice(MOST_VIEWS - 1)) forgetView(old.widget);
  withStorage((storage) => storage.setItem(PREFIX + left.widget, JSON.stringify(left)));
}

export function forgetView(widget: string): void {
  withStorage((storage) => storage.removeItem(PREFIX + widget));
}
