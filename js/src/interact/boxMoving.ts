/** Pointer gestures on a category's box: a click selects it, and a drag reorders it. */
import type { AxisGeometry } from "../layout/shape";
import type { Places } from "../model/boxes";
import { HIGH, LOW } from "../model/wire";
import { clamp } from "../util";
import type { View } from "../view";
import { categoryOrder, moved, reorder } from "./categoryOrder";
import { drag } from "./drag";
import { withToggled } from "./spans";

/** A box that is being dragged. */
export interface HeldBox {
  category: string;
  /** The order that dropping the box would give. `places` is where it is meanwhile. */
  order: string[];
  places: Places;
}

/** Return where each category's box would be if the categories were in `order`. */
export function restacked({ column }: AxisGeometry, order: string[]): Places[] {
  const [places, names] = [column.boxes?.places ?? [], column.axis.categories ?? []];
  if (order.length !== names.length) return places;
  const gap = places[1] ? places[1][0] - places[0][1] : 0;
  const stacked = [...places];
  let low = LOW;
  for (const i of order.map((category) => names.indexOf(category))) {
    if (i < 0) return places;
    stacked[i] = [low, Math.min(HIGH, low + places[i][1] - places[i][0])];
    low = stacked[i][1] + gap;
  }
  return stacked;
}

/** Add a category to its axis's brush, or remove it. */
export function toggleBox({ store }: View, { column }: AxisGeometry, category: string): void {
  const codes = column.categoryCodes;
  const code = codes[column.axis.categories?.indexOf(category) ?? -1];
  store.setFilter(withToggled(store.filter(column.name), codes, code));
}

/** Handle a press on a box. `hold` receives the box at each move, and null at the end. */
export function grabBox(
  view: View,
  shape: AxisGeometry,
  category: string,
  press: PointerEvent,
  yOf: (event: PointerEvent) => number,
  hold: (held: HeldBox | null) => void,
): void {
  const { name, axis } = shape.column;
  const start = categoryOrder(view.store, name);
  const stacked = restacked(shape, start);
  const placesOf = (each: string): Places => stacked[axis.categories?.indexOf(each) ?? 0];
  const [low, high] = placesOf(category);
  const from = shape.placeAt(yOf(press));
  let order = start;
  let hasLeft = false;
  drag(view, press, {
    move: (event) => {
      const place = shape.placeAt(yOf(event));
      // It passes each box that the pointer has entered, so a tall one is no harder than a short.
      const passed = (other: string, i: number): boolean =>
        i < start.indexOf(category) ? place > placesOf(other)[1] : place >= placesOf(other)[0];
      const below = start.filter((other, i) => other !== category && passed(other, i));
      const shift = clamp(place - from, LOW - low, HIGH - high);
      order = moved(start, category, below.length);
      hasLeft ||= place < low || place > high;
      hold({ category, order, places: [low + shift, high + shift] });
    },
    end: () => {
      hold(null);
      if (hasLeft) reorder(view, name, order);
      else toggleBox(view, shape, category);
    },
    cancel: () => hold(null),
    click: () => toggleBox(view, shape, category),
  });
}
