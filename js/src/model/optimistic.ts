/** Optimistic updates: applies pending commands to the state before Python has done so. */
import { cached, sameItems } from "../util";
import { withBounds, withOwnMask } from "./bounds";
import { inMask, maskWhere, typed } from "./buffers";
import {
  type ColumnWire,
  type Command,
  type Filter,
  MISSING,
  type Span,
  type Traits,
} from "./wire";

const APPLIED_LOCALLY = ["set", "filter", "linear", "clear", "panel", "remove_panel"];
/** The settings whose effect on the picture only Python can compute. */
const COMPUTED_IN_PYTHON =
  "measure color colormap align facet sections target front tradeoff guide plane".split(" ");

/** Return whether a command is sent without the user's action, so that nobody waits for it. */
export const isAutomatic = (command: Command): boolean =>
  command.type === "pose" ? !command.before : ["menus", "count", "list"].includes(command.type);

/** Return whether a live widget shows a command's effect only once Python has applied it. */
export const needsPython = (command: Command): boolean =>
  command.type === "set"
    ? COMPUTED_IN_PYTHON.some((name) => name in command.changes)
    : command.type !== "pose" && !APPLIED_LOCALLY.includes(command.type);

/** Return whether a command may change the selection in a way that only Python can compute. */
export const changesSelectionInPython = (command: Command, hasFront: boolean): boolean =>
  ["undo", "redo", "narrow", "widen", "restore", "typed_brush"].includes(command.type) ||
  (command.type === "set" && "front" in command.changes) ||
  (hasFront && ["filter", "linear", "entry"].includes(command.type));

/** Applies commands to a copy of the traits. */
export class OptimisticUpdates {
  /** Spans with their bounds filled in. Cached, as commands are applied again at every change. */
  private readonly completed = new WeakMap<ColumnWire, WeakMap<Span, Span>>();

  apply(state: Traits, wires: Map<string, ColumnWire>, command: Command): void {
    if (command.type === "set") {
      Object.assign(state, command.changes);
    } else if (command.type === "panel") {
      const edit = { ...command.changes, seconds: null, error: null, is_outdated: false };
      state.panels = state.panels.map((p) => (p.title === command.title ? { ...p, ...edit } : p));
    } else if (command.type === "remove_panel") {
      state.panels = state.panels.filter((panel) => panel.title !== command.title);
    } else if (command.type === "filter") {
      const before = state._filters.find(({ name }) => name === command.name);
      const others = state._filters.filter((filter) => filter !== before);
      const wire = wires.get(command.name);
      const isLive = !state._offline;
      const spans = command.spans.map((span) => this.span(span, before, wire, isLive));
      const filter = sameItems(spans, command.spans) ? command : { ...before, ...command, spans };
      state._filters = spans.length || command.missing ? [...others, filter] : others;
      if (command.also) this.apply(state, wires, { type: "filter", ...command.also });
    } else if (command.type === "linear") {
      const others = state._linear.filter(({ label }) => label !== command.label);
      state._linear = [...others, ...command.brushes];
    } else if (command.type === "clear") {
      state._filters = [];
      state._linear = [];
    }
  }

  /** Return a drawn span with the bounds and the row mask that its command does not carry. */
  private span(
    drawn: Span,
    before: Filter | undefined,
    wire: ColumnWire | undefined,
    isLive: boolean,
  ): Span {
    const masked = before?.spans.filter(({ mask }) => mask) ?? [];
    const alike = masked.filter(({ low, high }) => low === drawn.low && high === drawn.high);
    const untouched = alike.find(({ from }) => from?.text === drawn.from?.text) ?? alike[0];
    if (!wire) return untouched ?? drawn;
    const known = cached(this.completed, wire, () => new WeakMap());
    if (untouched) {
      // Spans that meet in one code share its bits of the brush's mask, though one may now be gone.
      const meets = (other: Span): boolean =>
        other !== untouched && other.low <= drawn.high && drawn.low <= other.high;
      const isShared = untouched.mask === true && masked.some(meets);
      return isShared ? cached(known, untouched, () => withOwnMask(untouched, wire)) : untouched;
    }
    return cached(known, drawn, () => {
      const span = before ? withMaskAtKeptEnd(drawn, before, wire) : drawn;
      // Python finds rounder times than the browser can.
      return isLive && wire.kind !== "number" ? span : withBounds(span, wire);
    });
  }
}

/**
 * Return the span with a mask that keeps the same rows at the end that was not dragged. An exact
 * bound may split the rows of one code, and moving the other end must leave those alone.
 */
function withMaskAtKeptEnd(span: Span, before: Filter, { axis }: ColumnWire): Span {
  const [code, bound] = span.from ? (["low", "from"] as const) : (["high", "to"] as const);
  const source = before.spans.find(
    (each) => span[bound] && each[code] === span[code] && each[bound]?.text === span[bound].text,
  );
  const mask = source?.mask === true ? before.mask : source?.mask;
  if (!mask || !axis) return span;
  const [codes, wasSelected] = [typed(Uint16Array, axis.codes), inMask(mask)];
  const isSelected = (row: number): boolean => {
    const at = codes[row];
    if (at === span[code]) return wasSelected(row);
    return at !== MISSING && span.low <= at && at <= span.high;
  };
  return { ...span, mask: maskWhere(codes.length, isSelected) };
}
