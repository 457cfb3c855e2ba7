/** Brushes by pointer and by keyboard. Every y is within the axis's strip. */
import type { AxisGeometry } from "../layout/shape";
import { type Column, codeOf } from "../model/column";
import { type Filter, HIGH, LOW, OVER, type Span, UNDER } from "../model/wire";
import { clamp } from "../util";
import type { View } from "../view";
import { drag } from "./drag";
import { spanBetween, withEnd, withSpan, withToggled } from "./spans";

/** The part of a brush that is moved: one end, or all of it. */
export type Grip = "low" | "high" | "whole";

/** The span that is being moved, by its index in the filter, and the part that is held. */
export interface Grabbed {
  index: number;
  grip: Grip;
}

/** Return the least and greatest codes that an axis shows. */
export function codeLimits({ column }: { column: Column }): [number, number] {
  return [column.axis.under ? UNDER : LOW, column.axis.over ? OVER : HIGH];
}

/** Return the places of a span's ends. On boxes, they are the outer edges of those selected. */
export function spanPlaces(shape: AxisGeometry, { low, high }: Span): number[] {
  const { boxes, categoryCodes } = shape.column;
  if (!boxes) return [low, high].map((code) => clamp(code, ...codeLimits(shape)));
  const within = boxes.places.filter((_, i) => low <= categoryCodes[i] && categoryCodes[i] <= high);
  return within.length ? [within[0][0], within[within.length - 1][1]] : [];
}

/** Handle a press on an axis: draw a new span, move or resize `grabbed`, or toggle on a click. */
export function brushByPointer(
  view: View,
  shape: AxisGeometry,
  press: PointerEvent,
  yOf: (event: PointerEvent) => number,
  grabbed: Grabbed | null,
): void {
  const { store } = view;
  const { column } = shape;
  const before = store.filter(column.name);
  const start = yOf(press);
  const span = grabbed && before.spans[grabbed.index];
  const ys = span
    ? [span.low, span.high].map((code) => shape.point(clamp(code, ...codeLimits(shape)))[1])
    : [];
  const edges = span ? spanPlaces(shape, span).map((place) => shape.pointAt(place)[1]) : [];

  const dragged = (y: number): Filter => {
    if (!grabbed || !span) {
      const inSlot = [start, y].map((each) => shape.isInMissingSlot(each));
      const drawn =
        inSlot[0] && inSlot[1] ? null : spanBetween(shape.codeAt(start), shape.codeAt(y));
      // Overshooting the end must not pick up the missing values; starting among them does.
      return {
        ...withSpan(before, before.spans.length, drawn),
        missing: before.missing || inSlot[0],
      };
    }
    if (grabbed.grip !== "whole") {
      const code = shape.codeAt(edges[grabbed.grip === "low" ? 0 : 1] + y - start);
      return withSpan(before, grabbed.index, withEnd(span, grabbed.grip, code));
    }
    const ends = codeLimits(shape).map((code) => shape.point(code)[1]);
    const shift = clamp(
      y - start,
      Math.min(...ends) - Math.min(...ys),
      Math.max(...ends) - Math.max(...ys),
    );
    const [a, b] = ys.map((each) => snapToEnds(shape.codeAt(each + shift)));
    return withSpan(before, grabbed.index, spanBetween(a, b));
  };

  const clicked = (): Filter => {
    if (shape.isInMissingSlot(start)) return { ...before, missing: !before.missing };
    const code = shape.codeAt(start);
    const classes = column.categoryCodes;
    if (classes.length) return withToggled(before, classes, classes[column.categoryAt(code)]);
    if (grabbed) return withSpan(before, grabbed.index, null);
    if (code === UNDER || code === OVER)
      return withSpan(before, before.spans.length, spanBetween(code, code));
    return { ...before, spans: [], missing: false };
  };

  drag(view, press, {
    move: (event, gesture) => store.setFilter(dragged(yOf(event)), gesture),
    cancel: (gesture) => store.setFilter(before, gesture),
    click: () => store.setFilter(clicked()),
  });
}

/** Snap a code to a nearby end of the axis, so that rounding does not drop the extreme row. */
const snapToEnds = (code: number): number =>
  Math.abs(code - LOW) < 4 ? LOW : Math.abs(code - HIGH) < 4 ? HIGH : code;

/** Return a span over the middle of an axis, or over its first category. */
export function middleSpan({ categoryCodes: [first] }: Column): Span {
  return first ? spanBetween(first, first) : spanBetween(codeOf(0.35), codeOf(0.65));
}

/** Add a span in the middle of an axis, and return its index in the filter. */
export function addBrush({ store }: View, { column }: AxisGeometry): number {
  const filter = store.filter(column.name);
  store.setFilter(withSpan(filter, filter.spans.length, middleSpan(column)));
  return filter.spans.length;
}

const UPWARDS: Record<string, number> = {
  ArrowUp: 1,
  ArrowDown: -1,
  PageUp: 5,
  PageDown: -5,
  Home: -1e4,
  End: 1e4,
};

/** Move or delete a span by keyboard. Return whether the key was handled. */
export function brushByKey(
  { store }: View,
  { column, flipped }: AxisGeometry,
  { key, shiftKey }: KeyboardEvent,
  { index, grip }: Grabbed,
): boolean {
  const filter = store.filter(column.name);
  const span = filter.spans[index];
  // As on any slider, Home is the least value, wherever that is drawn.
  const steps = UPWARDS[key] * (flipped && /Up|Down/.test(key) ? -1 : 1);
  if (key === "Delete" || key === "Backspace") store.setFilter(withSpan(filter, index, null));
  else if (steps && span)
    store.setFilter(withSpan(filter, index, nudged(column, span, grip, steps, shiftKey)));
  else return false;
  return true;
}

/** Return a span moved by `steps`. A step is a category, or 1/50 of the axis (1/500 if fine). */
export function nudged(
  column: Column,
  span: Span,
  grip: Grip,
  steps: number,
  isFine = false,
): Span {
  const codes = column.categoryCodes;
  const [least, most] = codes.length ? [0, codes.length - 1] : codeLimits({ column });
  const ends = codes.length
    ? [
        codes.findIndex((code) => code >= span.low),
        codes.findLastIndex((code) => code <= span.high),
      ]
    : [span.low, span.high];
  const [low, high] = ends.map((end) => clamp(end, least, most));
  const shift = codes.length ? steps : Math.round((steps * (HIGH - LOW)) / (isFine ? 500 : 50));
  const codeAt = (place: number): number => codes[place] ?? place;
  if (grip === "low") return withEnd(span, grip, codeAt(clamp(low + shift, least, high)));
  if (grip === "high") return withEnd(span, grip, codeAt(clamp(high + shift, low, most)));
  const allowed = clamp(shift, least - low, most - high);
  return spanBetween(codeAt(low + allowed), codeAt(high + allowed));
}
