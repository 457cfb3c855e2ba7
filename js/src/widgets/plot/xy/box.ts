/** The XY plot's rectangular brush, or box, which is just the brushes of its two columns. */
import { drag } from "../../../interact/drag";
import { pinAt } from "../../../interact/rowPicking";
import type { Store } from "../../../model/store";
import type { Filter } from "../../../model/wire";
import { clamp } from "../../../util";
import type { Hover, View } from "../../../view";
import { rectangle } from "./marks";
import type { Ruler } from "./ruler";

const isSet = ({ spans, missing }: Filter): boolean => missing || spans.length > 0;

const filtersOf = (store: Store, rulers: Ruler[]): Filter[] =>
  rulers.map(({ column }) => store.filter(column.name));

/** Return the rectangles that both columns' brushes pass, as an SVG path. */
export function boxPath(store: Store, rulers: Ruler[]): string {
  const filters = filtersOf(store, rulers);
  if (!filters.some(isSet)) return "";
  const [across, up] = rulers.map((ruler, i) => ruler.passed(filters[i]));
  return across.flatMap((x) => up.map((y) => rectangle(rulers[0].side, x, y))).join("");
}

/** Set both columns' brushes in one step of history. */
export function sendBox(store: Store, rulers: Ruler[], filters: Filter[], gesture?: string): void {
  const [first, also] = filters.map(({ name, spans, missing }, i) => ({
    name,
    key: rulers[i].column.axis.key,
    spans: spans.map(({ mask: _, ...span }) => span),
    missing,
  }));
  store.send({ type: "filter", ...first, also }, gesture);
}

/** Handle a press. A drag draws a box or moves one; a click pins a row or clears the box. */
export function pressInSquare(
  view: View,
  rulers: Ruler[],
  press: PointerEvent,
  pointOf: (event: PointerEvent) => number[],
  hover: Hover | null,
): void {
  const { store } = view;
  const before = filtersOf(store, rulers);
  const distances = (event: PointerEvent): number[] =>
    pointOf(event).map((pixel, i) => rulers[i].toOrFromPixel(pixel));
  const start = distances(press);
  const passed = rulers.map((ruler, i) => ruler.passed(before[i]));
  const isInside = passed.every((all, i) => all.some(([a, b]) => a <= start[i] && start[i] <= b));
  const isMoved = isInside && before.every(({ spans, missing }) => spans.length === 1 && !missing);

  const send = (filters: Filter[], gesture?: string): void =>
    sendBox(store, rulers, filters, gesture);
  const dragged = (to: number, i: number): Filter => {
    const ruler = rulers[i];
    if (!isMoved) return ruler.filter(start[i], to);
    const { band, side } = ruler;
    const [from, until] = passed[i][0];
    const least = ruler.interval(0, 0)[1];
    const shift = clamp(to - start[i], least - from, side - until);
    const step = band ? Math.round(shift / band) * band : shift;
    return ruler.filter(from + step + band / 2, until + step - band / 2);
  };
  drag(view, press, {
    move: (event, gesture) => send(distances(event).map(dragged), gesture),
    cancel: (gesture) => send(before, gesture),
    click: () => {
      if (hover || isInside) pinAt(view, hover, press);
      else send(before.map(({ name }) => ({ name, spans: [], missing: false })));
    },
  });
}
