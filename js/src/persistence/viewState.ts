/** Builds the view state with no kernel. Python's half is widgets/wire/view.py. */
import { withBounds } from "../model/bounds";
import { needsPython } from "../model/optimistic";
import type { Store } from "../model/store";
import {
  type Bound,
  type Command,
  type Filter,
  HIGH,
  type LinearBrush,
  LOW,
  type Pose,
} from "../model/wire";

type ByColumn<T> = Record<string, T>;

/** The settings as `view_state()` has them. Only those that a command may touch are named. */
export interface StoredSettings extends Record<string, unknown> {
  brushes: ByColumn<unknown[]>;
  linear_brushes: { label: string }[];
  row_brushes: ByColumn<string>;
  scales: ByColumn<string>;
  categories: ByColumn<string[]>;
  pose?: Pose;
}

/** The JSON that `view_state()` returns and `restore()` takes. */
export interface ViewState {
  format: string;
  version: number;
  widget: string;
  /** Present where the table is read as format 1 read it. */
  reading?: number;
  settings: StoredSettings;
}

const where = <T>(entries: ByColumn<T>, isKept: (name: string) => boolean): ByColumn<T> =>
  Object.fromEntries(Object.entries(entries).filter(([name]) => isKept(name)));

/** Return the current view state. It omits per-row colours, so it holds no row of the table. */
export function viewState(store: Store): ViewState {
  const { _constructor, _unsynced, panels } = store.state;
  const unsynced = JSON.parse(_unsynced) as StoredSettings;
  const synced = Object.keys(JSON.parse(_constructor.defaults)).filter((name) => name !== "color");
  const settings: StoredSettings = {
    ...Object.fromEntries(synced.map((name) => [name, store.trait(name)])),
    ...unsynced,
    ...(panels && { panels }),
    ...(store.pose && { pose: store.pose }),
  };
  // In a saved page every pending command has taken effect, as refused ones are never sent.
  const applied = store.connection.pending.filter((each) => store.isOffline || !needsPython(each));
  for (const command of applied) apply(settings, command);
  followBrushes(store, settings, applied);
  return { ..._constructor.header, settings };
}

/** Add the per-row colours to a view state, if the table is small enough that Python sent them. */
export function withRowColors({ state }: Store, stored: ViewState): ViewState {
  if ("color" in stored.settings || !state._row_colors) return stored;
  return { ...stored, settings: { ...stored.settings, color: JSON.parse(state._row_colors) } };
}

/** Apply a command to the settings as Python would, except for the brushes on axes. */
function apply(settings: StoredSettings, command: Command): void {
  if (command.type === "set") {
    const differs = (name: "color" | "measure"): boolean =>
      name in command.changes && command.changes[name] !== settings[name];
    if (differs("color")) settings.class_colors = {};
    if (differs("measure")) settings.measure_options = {};
    Object.assign(settings, command.changes);
  } else if (command.type === "entry" && command.setting === "scales") {
    const others = where(settings.scales, (name) => name !== command.name);
    settings.scales = command.value ? { ...others, [command.name]: `${command.value}` } : others;
  } else if (command.type === "linear") {
    const others = settings.linear_brushes.filter(({ label }) => label !== command.label);
    const drawn = command.brushes.map((brush) => storedLinearBrush(brush, settings));
    settings.linear_brushes = [...others, ...drawn];
    settings.row_brushes = where(settings.row_brushes, (name) => name !== command.label);
  } else if (command.type === "clear") {
    Object.assign(settings, { linear_brushes: [], row_brushes: {} });
  }
}

/** Return a linear brush with the scales it was drawn on, so that rescaling keeps its rows. */
function storedLinearBrush({ label, weights, range, fill }: LinearBrush, settings: StoredSettings) {
  const isWeighed = (name: string): boolean => weights.some(([each]) => each === name);
  return {
    label,
    weights: Object.fromEntries(weights),
    range,
    fill: Object.fromEntries(fill ?? []),
    scales: where(settings.scales, isWeighed),
    categories: where(settings.categories, isWeighed),
  };
}

/** Set `brushes` and `front` in the settings from the brushes on screen. */
function followBrushes(store: Store, settings: StoredSettings, commands: Command[]): void {
  const { _filters, _linear } = store.state;
  const drawn = commands.flatMap((c) => (c.type === "filter" ? [c.name, c.also?.name] : []));
  const before = JSON.parse(store.state._unsynced) as StoredSettings;
  const byName = new Map(Object.entries(before.brushes));
  settings.brushes = Object.fromEntries(
    _filters.map((filter) => {
      const stored = drawn.includes(filter.name) ? undefined : byName.get(filter.name);
      return [filter.name, stored ?? storedBrush(store, filter)];
    }),
  );
  // On screen the front keeps its rows, while in Python it would follow the new brushes.
  const front = _linear.find(({ isFront }) => isFront);
  const selecting = (each: StoredSettings): string =>
    JSON.stringify([each.brushes, each.linear_brushes, each.row_brushes]);
  const isFrozen = front?.rows && selecting(before) !== selecting(settings);
  if (isFrozen) settings.row_brushes = { ...settings.row_brushes, [front.label]: `${front.rows}` };
  settings.front = Boolean(front) && !isFrozen;
}

/** Return a filter as the `brushes` setting has it: labels or ranges, and null for missing. */
function storedBrush(store: Store, { name, spans, missing }: Filter): unknown[] {
  const [wire, column] = [store.wire(name), store.column(name)];
  const blanks = missing ? [null] : [];
  const labels = column?.axis.categories;
  if (labels) {
    const isPicked = (code: number): boolean => spans.some((s) => s.low <= code && code <= s.high);
    return [
      ...column.categoryCodes.flatMap((code, i) => (isPicked(code) ? labels[i] : [])),
      ...blanks,
    ];
  }
  const ranges = spans.map((span) => {
    const { low, high, from, to } = wire ? withBounds(span, wire) : span;
    return [storedBound(from, low), storedBound(to, high)];
  });
  return [...ranges, ...blanks];
}

/**
 * Return a bound's value or, if that is unknown, its position on the axis for Python to resolve.
 */
function storedBound(bound: Bound | undefined, code: number): unknown {
  const isOpenEnd = bound?.text === "";
  if (bound && (bound.value !== null || isOpenEnd)) return bound.value;
  return { position: Number(((code - LOW) / (HIGH - LOW)).toFixed(6)) };
}
